package dgmtap.dgmt.state.game;

import dgmtap.dgmt.board.Replay;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.stream.Moment;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One peer in one game. */
public final class Player {
    /** The peer ID of a player whose link shows no handshake and no known key. */
    public static final int UNKNOWN_ID = -1;

    final Game game;
    final int peerId;
    final String name;
    final RoundLog log = new RoundLog();
    final BoardTracker board;
    final RoundStatistics statistics = new RoundStatistics(this);
    final ReceivedPieces pieces = new ReceivedPieces(this);
    /** The peers to which the capture shows this player's rounds being delivered. */
    final Set<Integer> recipients = new HashSet<>();

    /** Its own connection to the server, if that is captured. */
    @Nullable
    Membership membership;
    /** When it sent a successful LOADED_GAME. */
    @Nullable
    Moment loadedAt;

    boolean hasFailedToLoad;
    /** When it was sent BEGIN_GAME. */
    @Nullable
    Moment begunAt;

    private boolean hasFaultyRound;
    private int hashDiagnosisCount;

    Player(Game game, int peerId, String name, Replay replay) {
        this.game = game;
        this.peerId = peerId;
        this.name = name;
        this.board = new BoardTracker(this, replay);
    }

    public Game game() {
        return game;
    }

    public int peerId() {
        return peerId;
    }

    public String name() {
        return name;
    }

    public RoundLog log() {
        return log;
    }

    public BoardTracker board() {
        return board;
    }

    public ReceivedPieces pieces() {
        return pieces;
    }

    public RoundStatistics statistics() {
        return statistics;
    }

    public @Nullable Membership membership() {
        return membership;
    }

    public @Nullable Moment loadedAt() {
        return loadedAt;
    }

    /** Whether it has loaded, and the server cannot be waiting for its answer to a further LOAD_GAME. */
    boolean hasAnsweredEveryLoad() {
        return loadedAt != null && membership != null && !membership.mayAnswerLoadGame();
    }

    public boolean hasFailedToLoad() {
        return hasFailedToLoad;
    }

    public @Nullable Moment begunAt() {
        return begunAt;
    }

    /** Records that one of its rounds is not authentic, is out of order, has two versions or has a wrong move. */
    public void markFaultyRound() {
        hasFaultyRound = true;
    }

    /** Whether the others had a reason to reject one of its rounds. How they react to that is up to them. */
    public boolean hasFaultyRound() {
        return hasFaultyRound;
    }

    /** Records that one of this player's rounds was delivered to this peer. */
    public void addRecipient(int recipientId) {
        recipients.add(recipientId);
    }

    /** Whether the capture shows this player's rounds being delivered to the other. */
    public boolean hasSentTo(Player other) {
        return recipients.contains(other.peerId);
    }

    /** Counts a diagnosis of one of this player's wrong hashes, and returns how many there were before. */
    public int countHashDiagnosis() {
        return hashDiagnosisCount++;
    }
}
