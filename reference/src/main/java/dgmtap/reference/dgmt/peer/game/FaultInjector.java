package dgmtap.reference.dgmt.peer.game;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.Move;
import dgmtap.dgmt.wire.PeerMessage.MessageFrom;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.reference.dgmt.peer.context.PeerContext;
import dgmtap.reference.dgmt.peer.context.PeerFault;
import dgmtap.reference.dgmt.peer.links.PeerLinks;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Signs this peer's rounds, and puts the peer's {@link PeerFault} into them if it has one. The one fault of the
 * handshake is made by {@code PeerConnection}.
 */
final class FaultInjector {
    private static final int DEFAULT_FAULT_ROUND = 20;

    private final PeerContext context;
    private final PeerLinks links;
    private final @Nullable PeerFault kind;
    private final long faultRound;
    private boolean hasInjected;

    /**
     * A round that is ready to send.
     *
     * @param round the signed version that this peer keeps as its own
     * @param frames gives the frames for a recipient, by the recipient's index
     */
    record Outgoing(Round round, IntFunction<List<Bytes>> frames) {}

    FaultInjector(PeerContext context, PeerLinks links) {
        this.context = context;
        this.links = links;
        this.kind = context.settings().style().fault();
        long rounds = context.settings().style().rounds();
        this.faultRound = rounds == 0 ? DEFAULT_FAULT_ROUND : Math.min(DEFAULT_FAULT_ROUND, rounds / 2);
    }

    /** Returns the number to give the next round: the right one, unless the fault is to skip it. */
    long roundNumber(long next) {
        return kind == PeerFault.SKIPPED_ROUND && next == faultRound ? next + 1 : next;
    }

    /** Signs a round, and injects the fault if this is the round for it. */
    Outgoing prepare(Round correct, int recipientCount) {
        if (kind == PeerFault.SIGN_TYPE_BYTE) {
            Decoded decoded = Codec.decode(links.frame(correct), Channel.PEER, links.revision());
            Bytes type = decoded.frame().from(decoded.typeOffset()).first(1);
            return toAll(correct.withSignature(links.signatureOf(type.concat(decoded.signedBytes()))));
        } else if (kind == null || hasInjected || !suitsFault(correct)) {
            Round round = signed(correct);
            return context.settings().style().signsEachCopy()
                    ? new Outgoing(round, recipient -> List.of(links.frame(recipient == 0 ? round : signed(correct))))
                    : toAll(round);
        }
        hasInjected = true;
        return inject(kind, signed(correct), recipientCount);
    }

    private boolean suitsFault(Round round) {
        // A wrong move must come early: once a penalty is possible, some rule might explain a floating piece.
        boolean isLateEnough =
                kind == PeerFault.ILLEGAL_MOVE || kind == PeerFault.SKIPPED_PIECE || round.number() >= faultRound;
        boolean needsMove = kind == PeerFault.ILLEGAL_MOVE || kind == PeerFault.SKIPPED_PIECE;
        return isLateEnough
                && (!needsMove || !round.moves().isEmpty())
                && (kind != PeerFault.WRONG_HASH || round.hashes().size() > 1);
    }

    private Outgoing inject(PeerFault fault, Round round, int recipientCount) {
        Bytes frame = links.frame(round);
        return switch (fault) {
            case BAD_SIGNATURE ->
                toAll(round.withSignature(
                        round.signature().withBitFlipped(round.signature().size() - 1)));
            case TWO_FACED_ROUND -> withTwoVersions(round, recipientCount);
            case WRONG_HASH -> {
                List<RoundHash> hashes = round.hashes().stream()
                        .map(entry -> entry.peerId() == links.membership().peerId()
                                ? entry
                                : new RoundHash(entry.peerId(), frame.sha1()))
                        .toList();
                yield toAll(signed(new Round(round.sessionId(), round.number(), round.moves(), hashes, Bytes.EMPTY)));
            }
            case OLD_SESSION -> {
                Round old = signed(
                        new Round(context.random().nextLong(), round.number(), List.of(), List.of(), Bytes.EMPTY));
                yield new Outgoing(round, recipient -> List.of(frame, links.frame(old)));
            }
            case ILLEGAL_MOVE ->
                withMove(round, m -> new Move(m.timeStamp(), m.pieceNumber(), m.orientation(), m.x(), m.y() + 5));
            case SKIPPED_PIECE ->
                withMove(round, m -> new Move(m.timeStamp(), m.pieceNumber() + 1, m.orientation(), m.x(), m.y()));
            case MALFORMED_ROUND -> {
                Bytes cut = Channel.PEER.frame(frame.slice(Channel.PEER.headerByteCount(), frame.size() - 5));
                yield new Outgoing(round, recipient -> List.of(cut));
            }
            case SIGN_TYPE_BYTE, SKIPPED_ROUND, WRONG_CHALLENGE -> toAll(round);
        };
    }

    /** The last recipient gets a version with other hashes. A sole recipient gets both, the second in MESSAGE_FROM. */
    private Outgoing withTwoVersions(Round round, int recipientCount) {
        Bytes original = links.frame(round);
        List<RoundHash> fewer = round.hashes().isEmpty()
                ? List.of(new RoundHash(links.membership().peerId(), Bytes.wrap(new byte[RoundHash.BYTE_COUNT])))
                : round.hashes().subList(1, round.hashes().size());
        Bytes variant =
                links.frame(signed(new Round(round.sessionId(), round.number(), round.moves(), fewer, Bytes.EMPTY)));
        if (recipientCount == 1) {
            return new Outgoing(
                    round,
                    recipient -> List.of(
                            original,
                            links.frame(new MessageFrom(links.membership().peerId(), variant))));
        }
        return new Outgoing(round, recipient -> List.of(recipient == recipientCount - 1 ? variant : original));
    }

    private Outgoing withMove(Round round, UnaryOperator<Move> change) {
        return toAll(signed(new Round(
                round.sessionId(),
                round.number(),
                round.moves().stream().map(change).toList(),
                round.hashes(),
                Bytes.EMPTY)));
    }

    private Round signed(Round round) {
        return (Round) links.sign(round);
    }

    private Outgoing toAll(Round round) {
        List<Bytes> frames = List.of(links.frame(round));
        return new Outgoing(round, recipient -> frames);
    }
}
