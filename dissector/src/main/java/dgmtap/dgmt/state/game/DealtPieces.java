package dgmtap.dgmt.state.game;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.ByteRange;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.finding.Evidence;
import dgmtap.stream.Moment;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The pieces of one game, which must be the same for everyone. */
public final class DealtPieces {
    /** Hours of play for the fastest player, and far more than the slowest can lag. */
    private static final int MAX_PIECES = 20_000;

    private static final int MAX_REQUESTS = 256;

    private final LruMap<Long, Dealt> pieces = new LruMap<>(LruMap.Order.INSERTION, MAX_PIECES);
    private final LruMap<Long, Boolean> requestedOffsets = new LruMap<>(LruMap.Order.INSERTION, MAX_REQUESTS);
    private boolean disputed;

    /** A piece as it was first dealt, and the peer IDs of all who have been dealt its number. */
    public record Dealt(Piece piece, String firstRecipient, Evidence firstOfMessage, int index, BitSet recipients) {
        public Moment moment() {
            return firstOfMessage.place().moment();
        }

        /** Returns a link to this piece's byte in the message that dealt it first. */
        public Evidence asEvidence() {
            ByteRange first = firstOfMessage.range();
            return new Evidence(
                    firstOfMessage.role(), firstOfMessage.place(), first == null ? null : first.shift(index));
        }
    }

    /** Records pieces that were sent to one player. The first piece that is dealt for a number is kept. */
    public void add(ObservedMessage observed, int recipientId, long offset, List<Piece> dealt) {
        if (dealt.isEmpty()) {
            return;
        }
        Evidence source = observed.asEvidence("dealt to " + observed.recipient(), "pieces.0");
        for (int i = 0; i < dealt.size(); i++) {
            int index = i;
            Piece piece = dealt.get(i);
            Dealt first = pieces.computeIfAbsent(
                    offset + i, any -> new Dealt(piece, observed.recipient(), source, index, new BitSet()));
            first.recipients.set(recipientId);
            disputed |= first.piece != piece;
        }
    }

    void addRequest(long offset) {
        requestedOffsets.put(offset, true);
    }

    /** Whether a recent GIVE_NEW_PIECES of any player had this offset. */
    public boolean wasRequested(long offset) {
        return requestedOffsets.containsKey(offset);
    }

    /** Whether these can be the first pieces of this game. */
    boolean agreeWith(List<Piece> first) {
        return IntStream.range(0, first.size()).allMatch(i -> piece(i) == null || piece(i) == first.get(i));
    }

    boolean wasDealtTo(long number, int peerId) {
        Dealt dealt = pieces.get(number);
        return dealt != null && dealt.recipients.get(peerId);
    }

    /** Returns how the piece with this number was first dealt, or null if that is not known. */
    public @Nullable Dealt firstDealt(long number) {
        return pieces.get(number);
    }

    /** Returns the piece with this number, or null if the capture does not show it. */
    public @Nullable Piece piece(long number) {
        Dealt dealt = pieces.get(number);
        return dealt == null ? null : dealt.piece;
    }

    /** Whether the player's own connection is captured, and shows that it did not have this piece at that moment. */
    boolean wasWithheld(long number, Player player, Moment moment) {
        Membership membership = player.membership;
        Dealt dealt = pieces.get(number);
        return membership != null
                && membership.isIntact()
                && !membership.hasPiecesOutsideGame()
                && !disputed
                && !pieces.isFull()
                && (dealt == null
                        || !dealt.recipients.get(player.peerId)
                        || dealt.moment().isLaterThan(moment, ObservedMessage.MAX_CAPTURE_SKEW));
    }

    /** Whether players were dealt different pieces, so that no one sequence explains their boards. */
    boolean isDisputed() {
        return disputed;
    }
}
