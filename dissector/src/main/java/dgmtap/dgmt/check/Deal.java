package dgmtap.dgmt.check;

import dgmtap.dgmt.board.Piece;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The pieces of one game, which must be the same for everyone. */
final class Deal {
    /** Hours of play for the fastest player, and far more than the slowest can lag. */
    private static final int MAX_PIECES = 20_000;

    private final RecentMap<Long, Dealt> pieces = new RecentMap<>(MAX_PIECES);
    private boolean disputed;

    private record Dealt(Piece piece, String recipient, long packet) {}

    void add(Exhibit exhibit, long offset, List<Piece> dealt, boolean isReliable) {
        boolean reported = !isReliable;
        for (int i = 0; i < dealt.size(); i++) {
            Piece piece = dealt.get(i);
            Dealt first = pieces.putIfAbsent(
                    offset + i,
                    new Dealt(piece, exhibit.recipient(), exhibit.moment().packet()));
            if (first == null || first.piece == piece) {
                continue;
            }
            disputed = true;
            if (!reported) {
                reported = true;
                String message = exhibit.sender() + " dealt piece " + (offset + i) + " as " + piece + " to "
                        + exhibit.recipient() + ", but as " + first.piece + " to " + first.recipient + " in packet "
                        + first.packet;
                exhibit.accuse(DgmtRules.PIECE_CONFLICT, "pieces." + i, message, first.piece, piece);
            }
        }
    }

    @Nullable
    Piece piece(long number) {
        Dealt dealt = pieces.get(number);
        return dealt == null ? null : dealt.piece;
    }

    /** Whether every piece that was seen is still remembered. */
    boolean isWhole() {
        return !pieces.isFull();
    }

    /** Whether players were dealt different pieces, so that no one sequence explains their boards. */
    boolean isDisputed() {
        return disputed;
    }
}
