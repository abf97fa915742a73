package dgmtap.proxy.dgmt;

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
import dgmtap.proxy.rewrite.Rewrite;
import dgmtap.proxy.rewrite.RewriterContext;
import dgmtap.stream.Side;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One client's connection to the server: learns its revision and name, and has its frames rewritten. */
final class ServerLinkRewriter implements DgmtRewriter {
    private static final int TYPE_OFFSET = Channel.SERVER.headerByteCount();
    private static final Set<Integer> WITH_ADDRESSES = codes(
            MessageType.CREATE_LOBBY,
            MessageType.JOIN_LOBBY,
            MessageType.JOINED_LOBBY,
            MessageType.UPDATE_CLIENT_STATUS);
    private static final Set<Integer> WITH_SECRETS =
            codes(MessageType.HELLO_FROM_SERVER, MessageType.CREATE_USER, MessageType.LOGIN, MessageType.CREATE_LOBBY);

    private final RewriterContext context;
    private final @Nullable PeerRelays relays;
    private final @Nullable PasswordInterceptor passwords;
    private Revision revision = Revision.LATEST;
    private boolean isKnownRevision = true;
    private String clientName;

    ServerLinkRewriter(RewriterContext context, DgmtRewriterFactory.Settings settings, OfferTable offers) {
        ServerKey key = settings.revealKey();
        this.context = context;
        this.clientName = context.connection().initiator().toString();
        this.relays = settings.relaysPeers() ? new PeerRelays(context, this, offers, settings.advertised()) : null;
        this.passwords = key == null ? null : new PasswordInterceptor(key, context::warnOnce);
    }

    private static Set<Integer> codes(MessageType... types) {
        return Stream.of(types).map(type -> type.code(Revision.LATEST)).collect(Collectors.toSet());
    }

    Revision revision() {
        return revision;
    }

    @Override
    public boolean readsFrames() {
        return relays != null || passwords != null;
    }

    /** New addresses leave a frame's size as it is, so its header may go ahead. Another key does not. */
    @Override
    public boolean mayRewrite(Side sender, Bytes start) {
        if (start.size() <= TYPE_OFFSET) {
            return passwords != null;
        }
        int type = start.u8(TYPE_OFFSET);
        return (relays != null && WITH_ADDRESSES.contains(type)) || (passwords != null && WITH_SECRETS.contains(type));
    }

    @Override
    public Rewrite rewrite(Side sender, Bytes frame, int forwardedByteCount) {
        if (Channel.of(frame) != Channel.SERVER) {
            return passUnread(sender, frame);
        }
        Decoded decoded = decode(frame);
        DgmtMessage message = decoded.message();
        boolean goesTheRightWay =
                sender == Side.INITIATOR ? message instanceof ClientMessage : message instanceof ServerMessage;
        if (!goesTheRightWay || !(isKnownRevision || decoded.isExact())) {
            return passUnread(sender, frame);
        }
        if (message instanceof HelloFromClient hello) {
            Optional<Revision> announced = Revision.announcedAs(hello.version());
            revision = announced.orElse(Revision.LATEST);
            isKnownRevision = announced.isPresent();
        } else if (message instanceof LoginReply reply && !reply.displayName().isEmpty()) {
            clientName = reply.displayName();
        }
        boolean isChangeable = forwardedByteCount <= TYPE_OFFSET + 1;
        Bytes readdressed = relays == null ? frame : relays.rewrite(decoded, isChangeable);
        return passwords == null ? new Rewrite(readdressed, frame, null) : passwords.rewrite(decoded, readdressed);
    }

    /** A server may be more lenient than dgmtap, and take an address from a frame that does not decode here. */
    private Rewrite passUnread(Side sender, Bytes frame) {
        boolean mayNameAddress = Channel.of(frame) != Channel.SERVER
                || (frame.size() > TYPE_OFFSET && WITH_ADDRESSES.contains(frame.u8(TYPE_OFFSET)));
        if (sender == Side.INITIATOR && mayNameAddress) {
            context.addressPassedUnchanged();
        }
        return Rewrite.unchanged(frame);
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
