package dgmtap.dgmt.state.game;

import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.finding.Evidence;
import org.jspecify.annotations.Nullable;

/** Which pieces one player has been sent, as its own server link shows. */
public final class ReceivedPieces {
    private static final long NONE = -1;

    private final Player player;
    private long firstMissing;
    private @Nullable Jump jump;
    /** A piece that another player has been sent and this one has not. */
    private long awaited = NONE;

    /** A NEW_PIECES whose offset lay beyond the first piece that the player lacked. */
    public record Jump(Evidence message, long firstMissing, long offset) {}

    ReceivedPieces(Player player) {
        this.player = player;
    }

    /** Takes a LOAD_GAME or NEW_PIECES to this player, after the game's {@link DealtPieces} have taken it. */
    void add(ObservedMessage observed, long offset, int count) {
        if (count > 0 && offset > firstMissing && jumpOver(firstMissing) == null) {
            jump = new Jump(observed.asEvidence("the offset that jumps", "piece_number_offset"), firstMissing, offset);
        }
        while (has(firstMissing)) {
            firstMissing++;
        }
    }

    /** Returns the lowest piece number that the player has not been sent. */
    public long firstMissing() {
        return firstMissing;
    }

    /** Returns the NEW_PIECES that jumped over this piece, or null if none did. */
    public @Nullable Jump jumpOver(long number) {
        return jump != null && jump.firstMissing <= number && number < jump.offset ? jump : null;
    }

    /** Starts to wait for a piece. Returns false if the player has it, or is waiting for another already. */
    boolean await(long number) {
        if (awaited != NONE || has(number)) {
            return false;
        }
        awaited = number;
        return true;
    }

    /** Returns true, and stops waiting, if the awaited piece has come. */
    boolean takeAwaited() {
        if (awaited == NONE || !has(awaited)) {
            return false;
        }
        awaited = NONE;
        return true;
    }

    private boolean has(long number) {
        return number < firstMissing || player.game.dealtPieces().wasDealtTo(number, player.peerId);
    }
}
