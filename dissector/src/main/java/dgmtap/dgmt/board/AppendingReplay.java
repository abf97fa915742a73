package dgmtap.dgmt.board;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Tests one explanation for a board that cannot be followed: the server sent some pieces twice, and the player ignored
 * the offset of NEW_PIECES and appended them, as the clients of 2011 do.
 *
 * <pre>
 * NEW_PIECES       "TZ" from 7, "TZ" from 7, "IO" from 9
 * piece number     7 8 9 10
 * by offset        T Z I O
 * by appending     T Z T Z
 * </pre>
 *
 * From the first move for which the two readings differ, it plays the appended pieces on a copy of the real replay. The
 * explanation is given up for good at the first move that does not fit that copy.
 */
public final class AppendingReplay {
    /** One of the two readings fails within a few moves of a repeat, so later pieces are not needed. */
    private static final int MAX_KEPT_PIECES = 256;

    private final Replay real;
    /** The pieces in order of arrival, from the first NEW_PIECES that repeated one. */
    private final List<Piece> appended = new ArrayList<>();

    private long countBeforeRepeat;
    private long firstRepeatedNumber;
    private @Nullable Replay copy;
    private boolean isRuledOut;

    public AppendingReplay(Replay real) {
        this.real = real;
    }

    /** Takes the pieces of each LOAD_GAME and NEW_PIECES that the player was sent, in order. */
    public void dealt(long offset, List<Piece> pieces) {
        if (isRuledOut || pieces.isEmpty()) {
            return;
        }
        if (appended.isEmpty() && offset > countBeforeRepeat) {
            // A message is missing, so what the player holds is not known.
            ruleOut();
        } else if (appended.isEmpty() && offset == countBeforeRepeat) {
            countBeforeRepeat += pieces.size();
        } else if (appended.size() < MAX_KEPT_PIECES) {
            firstRepeatedNumber = appended.isEmpty() ? offset : firstRepeatedNumber;
            appended.addAll(pieces);
        }
    }

    /** See {@link Replay#attack}. */
    public void attack(long attackRound, int clearedRows, Predicate<PenaltyRule> hits) {
        if (copy != null) {
            copy.attack(attackRound, clearedRows, hits);
        }
    }

    /** See {@link Replay#beginRound}. */
    public void beginRound(long number) {
        if (copy != null) {
            copy.beginRound(number);
        }
    }

    /**
     * Plays a move. Call it before the real replay plays the same move.
     *
     * @param placement the move with the piece that the offsets give
     * @return the explanation in words if the readings have differed and every move since fits the appended pieces;
     *     otherwise null
     */
    public @Nullable String play(String player, long pieceNumber, Placement placement) {
        long index = pieceNumber - countBeforeRepeat;
        if (index < 0 || index >= appended.size()) {
            if (copy != null) {
                ruleOut();
            }
            return null;
        }
        Piece piece = appended.get((int) index);
        if (copy == null) {
            if (piece == placement.piece()) {
                return null;
            }
            copy = new Replay(real);
        }
        Placement asAppended = new Placement(piece, placement.orientation(), placement.x(), placement.y());
        if (!(copy.play(asAppended, false) instanceof Replay.Played)) {
            ruleOut();
            return null;
        }
        return "the server sent " + player + " piece " + firstRepeatedNumber + " twice, and the moves fit if " + player
                + " ignored the offset and appended the repeated pieces";
    }

    private void ruleOut() {
        isRuledOut = true;
        copy = null;
        appended.clear();
    }
}
