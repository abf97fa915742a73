package dgmtap.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a game stood when it was last seen.
 *
 * @param number counts games in the order that they began
 */
public record GameResult(long number, String name, List<Player> players) {
    /**
     * One player's part in it.
     *
     * @param board the occupied rows, top first, in {@code #} and {@code .}
     * @param rules the penalty rules that explain all the moves
     * @param replayStopped why the board is not the final one; null if it is
     */
    public record Player(
            int peerId,
            String name,
            long rounds,
            long moves,
            long lines,
            List<String> board,
            List<String> rules,
            @Nullable String replayStopped) {}
}
