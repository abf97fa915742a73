package dgmtap.proxy;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.stream.Side;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One client's connection to the server: learns its revision and name, and has its frames rewritten. */
final class ServerSession implements DgmtInterpreter {
    private static final int TYPE_OFFSET = Channel.SERVER.headerByteCount();
    private static final Set<Integer> WITH_ADDRESSES = codes(
            MessageType.CREATE_LOBBY,
            MessageType.JOIN_LOBBY,
            MessageType.JOINED_LOBBY,
            MessageType.UPDATE_CLIENT_STATUS);
    private static final Set<Integer> WITH_SECRETS =
            codes(MessageType.HELLO_FROM_SERVER, MessageType.CREATE_USER, MessageType.LOGIN, MessageType.CREATE_LOBBY);

    private final @Nullable PeerRelays relays;
    private final @Nullable Revealer revealer;
    private Revision revision = Revision.LATEST;
    private boolean isKnownRevision = true;
    private String clientName;

    ServerSession(Proxy proxy, Bridge bridge) {
        ServerKey key = proxy.settings.revealKey();
        this.clientName = bridge.callerAddress.toString();
        this.relays = proxy.settings.relaysPeers() ? new PeerRelays(proxy, bridge, this) : null;
        this.revealer = key == null ? null : new Revealer(key, proxy.log);
    }

    private static Set<Integer> codes(MessageType... types) {
        return Stream.of(types).map(type -> type.code(Revision.LATEST)).collect(Collectors.toSet());
    }

    Revision revision() {
        return revision;
    }

    @Override
    public boolean readsFrames() {
        return relays != null || revealer != null;
    }

    /** New addresses leave a frame's size as it is, so its header may go ahead. Another key does not. */
    @Override
    public boolean mayRewrite(Side sender, Bytes start) {
        if (start.size() <= TYPE_OFFSET) {
            return revealer != null;
        }
        int type = start.u8(TYPE_OFFSET);
        return (relays != null && WITH_ADDRESSES.contains(type)) || (revealer != null && WITH_SECRETS.contains(type));
    }

    @Override
    public Rewrite rewrite(Side sender, Bytes frame) {
        if (Channel.of(frame) != Channel.SERVER) {
            return Rewrite.unchanged(frame);
        }
        Decoded decoded = decode(frame);
        DgmtMessage message = decoded.message();
        boolean goesTheRightWay =
                sender == Side.INITIATOR ? message instanceof ClientMessage : message instanceof ServerMessage;
        if (!goesTheRightWay || !(isKnownRevision || decoded.isExact())) {
            return Rewrite.unchanged(frame);
        }
        if (message instanceof HelloFromClient hello) {
            Optional<Revision> announced = Revision.announcedAs(hello.version());
            revision = announced.orElse(Revision.LATEST);
            isKnownRevision = announced.isPresent();
        } else if (message instanceof LoginReply reply && !reply.displayName().isEmpty()) {
            clientName = reply.displayName();
        }
        Bytes readdressed = relays == null ? frame : relays.rewrite(decoded);
        return revealer == null ? new Rewrite(readdressed, frame, null) : revealer.rewrite(decoded, readdressed);
    }

    @Override
    public Decoded decode(Bytes frame) {
        return Codec.decodeLeniently(frame, requireNonNull(Channel.of(frame)), revision);
    }

    @Override
    public String name(Side side) {
        return side.pick(clientName, "server");
    }

    @Override
    public void close() {
        if (relays != null) {
            relays.close();
        }
    }
}
