package dgmtap.proxy.dgmt;

import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.PeerMessage.HelloFromPeer;
import dgmtap.proxy.rewrite.Rewrite;
import dgmtap.proxy.rewrite.RewriterContext;
import dgmtap.stream.Side;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A link between peers. Nothing on it is rewritten; it is read only so that fault rules can pick its messages. */
final class PeerLinkRewriter implements DgmtRewriter {
    private final ServerLinkRewriter client;
    private final Side clientSide;
    private final Function<Integer, @Nullable String> namesById;
    private String otherName;

    /** The other peer's name is null if it dials, and so has yet to say who it is. */
    PeerLinkRewriter(
            RewriterContext context,
            ServerLinkRewriter client,
            Side clientSide,
            Function<Integer, @Nullable String> namesById,
            @Nullable String otherName) {
        this.client = client;
        this.clientSide = clientSide;
        this.namesById = namesById;
        this.otherName =
                requireNonNullElse(otherName, context.connection().initiator().toString());
    }

    @Override
    public boolean readsFrames() {
        return false;
    }

    @Override
    public boolean mayRewrite(Side sender, Bytes start) {
        return false;
    }

    @Override
    public Rewrite rewrite(Side sender, Bytes frame, int forwardedByteCount) {
        DgmtMessage message = sender == Side.INITIATOR && clientSide == Side.ACCEPTOR
                ? decode(frame).message()
                : null;
        if (message instanceof ConnectionRequest request) {
            otherName = requireNonNullElse(namesById.apply(request.handshake().initiatorId()), otherName);
        } else if (message instanceof HelloFromPeer hello) {
            otherName = requireNonNullElse(namesById.apply(hello.peerId()), otherName);
        }
        return Rewrite.unchanged(frame);
    }

    @Override
    public Decoded decode(Bytes frame) {
        return Codec.decodeLeniently(frame, Channel.PEER, client.revision());
    }

    @Override
    public String name(Side side) {
        return side == clientSide ? client.name(Side.INITIATOR) : otherName;
    }
}
