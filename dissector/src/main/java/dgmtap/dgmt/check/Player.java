package dgmtap.dgmt.check;

import dgmtap.dgmt.board.Replay;
import dgmtap.stream.Moment;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One peer in one game. */
final class Player {
    static final int UNKNOWN_ID = -1;

    final Game game;
    final int peerId;
    final String name;
    final RoundLog log = new RoundLog();
    final BoardCheck board;
    final HabitCheck habits = new HabitCheck(this);
    /** The peers to which the capture shows this player's rounds being delivered. */
    final Set<Integer> recipients = new HashSet<>();

    /** Its own connection to the server, if that is captured. */
    @Nullable
    Seat seat;
    /** When it sent a successful LOADED_GAME. */
    @Nullable
    Moment loadedAt;

    boolean hasFailedToLoad;
    /** When it was sent BEGIN_GAME. */
    @Nullable
    Moment begunAt;

    int hashDiagnosisCount;

    Player(Game game, int peerId, String name, Replay replay) {
        this.game = game;
        this.peerId = peerId;
        this.name = name;
        this.board = new BoardCheck(this, replay);
    }
}
