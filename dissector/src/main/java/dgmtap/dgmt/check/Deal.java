package dgmtap.dgmt.check;

import dgmtap.dgmt.board.Piece;
import dgmtap.stream.Moment;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The pieces of one game, which must be the same for everyone. */
final class Deal {
    /** Hours of play for the fastest player, and far more than the slowest can lag. */
    private static final int MAX_PIECES = 20_000;

    private final RecentMap<Long, Dealt> pieces = new RecentMap<>(MAX_PIECES);
    private boolean disputed;

    private record Dealt(Piece piece, String firstRecipient, Moment moment, BitSet recipients) {}

    void add(Exhibit exhibit, Seat seat, long offset, List<Piece> dealt) {
        boolean reported = !seat.isIntact();
        for (int i = 0; i < dealt.size(); i++) {
            Piece piece = dealt.get(i);
            Dealt first = pieces.computeIfAbsent(
                    offset + i, any -> new Dealt(piece, exhibit.recipient(), exhibit.moment(), new BitSet()));
            first.recipients.set(seat.own().peerId());
            disputed |= first.piece != piece;
            if (first.piece != piece && !reported) {
                reported = true;
                String message = exhibit.sender() + " dealt piece " + (offset + i) + " as " + piece + " to "
                        + exhibit.recipient() + ", but as " + first.piece + " to " + first.firstRecipient
                        + " in packet "
                        + first.moment.packet();
                exhibit.accuse(DgmtRules.PIECE_CONFLICT, "pieces." + i, message, first.piece, piece);
            }
        }
    }

    @Nullable
    Piece piece(long number) {
        Dealt dealt = pieces.get(number);
        return dealt == null ? null : dealt.piece;
    }

    /** Whether the player's own connection is captured, and shows that it did not have this piece at that moment. */
    boolean wasWithheld(long number, Player player, Moment moment) {
        Seat seat = player.seat;
        Dealt dealt = pieces.get(number);
        return seat != null
                && seat.isIntact()
                && !seat.hasStrayPieces
                && !pieces.isFull()
                && (dealt == null
                        || !dealt.recipients.get(player.peerId)
                        || dealt.moment.isLaterThan(moment, Absences.SKEW));
    }

    /** Whether players were dealt different pieces, so that no one sequence explains their boards. */
    boolean isDisputed() {
        return disputed;
    }
}
