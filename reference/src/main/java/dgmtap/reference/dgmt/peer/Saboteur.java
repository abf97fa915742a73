package dgmtap.reference.dgmt.peer;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.Move;
import dgmtap.dgmt.wire.PeerMessage.MessageFrom;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.reference.dgmt.peer.context.PeerFault;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Plants the peer's {@link PeerFault}, if it has one. Everything else in the package is honest. */
final class Saboteur {
    private static final int USUAL_ROUND = 20;

    private final Peer peer;
    private final Table table;
    private final SigningKey key;
    private final @Nullable PeerFault kind;
    private final long strikeRound;
    private boolean hasStruck;

    /** A signed round as its author remembers it, and the frames that the first, second, ... recipient gets. */
    record Outgoing(Round round, IntFunction<List<Bytes>> frames) {}

    Saboteur(Peer peer, Table table, SigningKey key) {
        this.peer = peer;
        this.table = table;
        this.key = key;
        this.kind = peer.settings.style().fault();
        long rounds = peer.settings.style().rounds();
        this.strikeRound = rounds == 0 ? USUAL_ROUND : Math.min(USUAL_ROUND, rounds / 2);
    }

    /** A number that a handshake must repeat. */
    long echo(long number) {
        return kind == PeerFault.WRONG_CHALLENGE ? number ^ 1 : number;
    }

    long number(long due) {
        return kind == PeerFault.SKIPPED_ROUND && due == strikeRound ? due + 1 : due;
    }

    Outgoing prepare(Round honest, int recipientCount) {
        if (kind == PeerFault.SIGN_TYPE_BYTE) {
            Decoded decoded = Codec.decode(table.frame(honest), Channel.PEER, table.revision);
            Bytes type = decoded.frame().from(decoded.typeOffset()).first(1);
            return toAll(honest.withSignature(key.sign(type.concat(decoded.signedBytes()), peer.random)));
        } else if (kind == null || hasStruck || !isTime(honest)) {
            Round round = signed(honest);
            return peer.settings.style().signsEachCopy()
                    ? new Outgoing(round, recipient -> List.of(table.frame(recipient == 0 ? round : signed(honest))))
                    : toAll(round);
        }
        hasStruck = true;
        return strike(kind, signed(honest), recipientCount);
    }

    private boolean isTime(Round round) {
        // Only before any penalty is due is a floating piece illegal under every rule.
        boolean isLateEnough =
                kind == PeerFault.ILLEGAL_MOVE || kind == PeerFault.SKIPPED_PIECE || round.number() >= strikeRound;
        boolean needsMove = kind == PeerFault.ILLEGAL_MOVE || kind == PeerFault.SKIPPED_PIECE;
        return isLateEnough
                && (!needsMove || !round.moves().isEmpty())
                && (kind != PeerFault.WRONG_HASH || round.hashes().size() > 1);
    }

    private Outgoing strike(PeerFault fault, Round round, int recipientCount) {
        Bytes frame = table.frame(round);
        return switch (fault) {
            case BAD_SIGNATURE ->
                toAll(round.withSignature(
                        round.signature().withBitFlipped(round.signature().size() - 1)));
            case TWO_FACED_ROUND -> twoFaced(round, recipientCount);
            case WRONG_HASH -> {
                List<RoundHash> hashes = round.hashes().stream()
                        .map(entry -> entry.peerId() == table.place().peerId()
                                ? entry
                                : new RoundHash(entry.peerId(), frame.sha1()))
                        .toList();
                yield toAll(signed(new Round(round.sessionId(), round.number(), round.moves(), hashes, Bytes.EMPTY)));
            }
            case OLD_SESSION -> {
                Round old =
                        signed(new Round(peer.random.nextLong(), round.number(), List.of(), List.of(), Bytes.EMPTY));
                yield new Outgoing(round, recipient -> List.of(frame, table.frame(old)));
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

    /** The last recipient gets the round with other hashes. A sole recipient gets both versions, one as a relay. */
    private Outgoing twoFaced(Round round, int recipientCount) {
        Bytes truth = table.frame(round);
        List<RoundHash> fewer = round.hashes().isEmpty()
                ? List.of(new RoundHash(table.place().peerId(), Bytes.wrap(new byte[RoundHash.BYTE_COUNT])))
                : round.hashes().subList(1, round.hashes().size());
        Bytes lie =
                table.frame(signed(new Round(round.sessionId(), round.number(), round.moves(), fewer, Bytes.EMPTY)));
        if (recipientCount == 1) {
            return new Outgoing(
                    round,
                    recipient -> List.of(
                            truth, table.frame(new MessageFrom(table.place().peerId(), lie))));
        }
        return new Outgoing(round, recipient -> List.of(recipient == recipientCount - 1 ? lie : truth));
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
        return (Round) table.sign(round);
    }

    private Outgoing toAll(Round round) {
        List<Bytes> frames = List.of(table.frame(round));
        return new Outgoing(round, recipient -> frames);
    }
}
