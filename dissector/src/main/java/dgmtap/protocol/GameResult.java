package dgmtap.protocol;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of a game when it was last seen.
 *
 * @param number numbers the games in the order in which they began
 * @param name the game's name in the summary
 * @param players one result for each player
 */
public record GameResult(long number, String name, List<Player> players) {
    /**
     * One player's result.
     *
     * @param peerId the player's ID within the game
     * @param name the player's name, as it came from the wire
     * @param rounds how many rounds the player was seen to send
     * @param moves how many moves those held
     * @param lines how many lines the replayed moves cleared
     * @param board the occupied rows, top first, with {@code #} for a filled cell and {@code .} for an empty one
     * @param rules the penalty rules under which all the moves are legal
     * @param replayStopped why the replay stopped before the end of the game; null if it did not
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
