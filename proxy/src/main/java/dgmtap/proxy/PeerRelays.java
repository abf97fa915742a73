package dgmtap.proxy;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.field.FieldWriter;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import java.io.IOException;
import java.net.BindException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Brings one client's peer links through the proxy. Addresses are not signed, so they can be changed in place.
 *
 * <pre>
 * inbound:  any peer ──► relay at the port that the server is told ──► the client's own port
 * outbound: the client ──► relay at the address that it is told ──► the peer as the server announced it
 * </pre>
 *
 * An outbound relay to another of the proxy's clients leads straight there, so that each link passes once.
 */
final class PeerRelays {
    private static final Bytes LOOPBACK = Bytes.fromHex("7f000001");
    private static final int MAX_UNANSWERED = 16;

    private final Proxy proxy;
    private final Bridge bridge;
    private final ServerSession session;
    /** For requests that the server has yet to answer, oldest first. */
    private final Deque<Offer> offers = new ArrayDeque<>();

    private final Map<Integer, Proxy.Relay> outbound = new HashMap<>();
    private final Map<Integer, String> names = new HashMap<>();
    private @Nullable Offer membership;
    private int ownId = -1;

    /** An inbound relay, with the key that tells whom it stands for. */
    record Offer(Proxy.Relay relay, WireKey key) {}

    PeerRelays(Proxy proxy, Bridge bridge, ServerSession session) {
        this.proxy = proxy;
        this.bridge = bridge;
        this.session = session;
    }

    /** The frame, of the same size, with relays in place of its addresses. */
    Bytes rewrite(Decoded decoded) {
        DgmtMessage message = decoded.message();
        try {
            if (message instanceof CreateLobby create && create.key() != null) {
                return offer(decoded, create.port(), create.key());
            } else if (message instanceof JoinLobby join) {
                return offer(decoded, join.port(), join.key());
            } else if (message instanceof LobbyCreation creation
                    && !decoded.revision().isLegacy()) {
                answered(creation.isRefusal(), creation.peerId());
            } else if (message instanceof JoinedLobby joined) {
                return joined(decoded, joined);
            } else if (message instanceof UpdateClientStatus update) {
                return updated(decoded, update);
            }
        } catch (IOException e) {
            proxy.log.accept("cannot open a relay for " + session.name(Side.INITIATOR) + ": " + e.getMessage()
                    + "; that link will bypass the proxy");
        }
        return decoded.frame();
    }

    void close() {
        leave();
        offers.forEach(this::withdraw);
    }

    private Bytes offer(Decoded decoded, int port, WireKey key) throws IOException {
        if (offers.size() == MAX_UNANSWERED) {
            withdraw(offers.remove());
        }
        Endpoint client = new Endpoint(version4(bridge.callerAddress), port);
        Proxy.Relay relay = proxy.openRelay(
                version4(bridge.localAddress(Side.ACCEPTOR)),
                client,
                link -> new PeerSession(link, session, Side.ACCEPTOR, names::get, null));
        Offer offer = new Offer(relay, key);
        offers.add(offer);
        proxy.inboundRelays.put(relay.endpoint(), offer);
        return patch(decoded, decoded.frame(), "", relay.endpoint());
    }

    private void answered(boolean isRefusal, int peerId) {
        Offer offer = offers.poll();
        if (!isRefusal) {
            leave();
            membership = offer;
            ownId = peerId;
        } else if (offer != null) {
            withdraw(offer);
        }
    }

    /** 1.1 does not tell a joiner its ID: it is the entry with the joiner's key and port. */
    private Bytes joined(Decoded decoded, JoinedLobby joined) throws IOException {
        answered(joined.isRefusal(), decoded.revision().isLegacy() ? -1 : joined.peerId());
        Bytes frame = decoded.frame();
        for (int i = 0; i < joined.clients().size(); i++) {
            frame = patch(
                    decoded,
                    frame,
                    "clients." + i + ".",
                    addressFor(joined.clients().get(i)));
        }
        return frame;
    }

    private Bytes updated(Decoded decoded, UpdateClientStatus update) throws IOException {
        PeerInfo joiner = update.joiner();
        if (joiner != null) {
            return patch(decoded, decoded.frame(), "", addressFor(joiner));
        } else if (update.peerId() == ownId) {
            leave();
        } else {
            forget(update.peerId());
        }
        return decoded.frame();
    }

    /** Where the client is to be told that this member listens. */
    private Endpoint addressFor(PeerInfo member) throws IOException {
        Offer behindProxy = findOffer(member);
        if (behindProxy != null && behindProxy.equals(membership)) {
            ownId = member.peerId();
            return behindProxy.relay.target();
        }
        forget(member.peerId());
        Endpoint target = behindProxy == null ? member.endpoint() : behindProxy.relay.target();
        Function<Bridge, Interpreter> interpreters =
                link -> new PeerSession(link, session, Side.INITIATOR, names::get, member.displayName());
        Bytes dialled = version4(bridge.localAddress(Side.INITIATOR));
        Bytes advertised = requireNonNullElse(proxy.settings.advertised(), dialled);
        Proxy.Relay relay;
        try {
            relay = proxy.openRelay(advertised, target, interpreters);
        } catch (BindException isTranslated) {
            relay = proxy.openRelay(dialled, target, interpreters);
        }
        outbound.put(member.peerId(), relay);
        names.put(member.peerId(), member.displayName());
        return new Endpoint(advertised, relay.endpoint().port());
    }

    /** By port and key, since the server may see the proxy under another address than its own. */
    private @Nullable Offer findOffer(PeerInfo member) throws IOException {
        Offer offer = proxy.inboundRelays.get(new Endpoint(
                version4(bridge.localAddress(Side.ACCEPTOR)), member.endpoint().port()));
        return offer != null
                        && (offer.key.equals(member.key())
                                || offer.relay.endpoint().equals(member.endpoint()))
                ? offer
                : null;
    }

    private void forget(int peerId) {
        Proxy.Relay relay = outbound.remove(peerId);
        if (relay != null) {
            relay.close();
        }
    }

    private void leave() {
        List.copyOf(outbound.keySet()).forEach(this::forget);
        if (membership != null) {
            withdraw(membership);
        }
        membership = null;
        ownId = -1;
    }

    private void withdraw(Offer offer) {
        proxy.inboundRelays.remove(offer.relay.endpoint());
        offer.relay.close();
    }

    private static Bytes patch(Decoded layout, Bytes frame, String path, Endpoint endpoint) {
        ByteRange address = layout.rangeOf(path + "ip_address");
        Bytes patched = frame.replacing(
                requireNonNull(layout.rangeOf(path + "port")),
                new FieldWriter().u16(endpoint.port()).toBytes());
        return address == null ? patched : patched.replacing(address, endpoint.address());
    }

    /** The protocol has room for IPv4 addresses only, and of IPv6 ones only loopback has a known counterpart. */
    private static Bytes version4(Endpoint endpoint) throws IOException {
        if (endpoint.address().size() == 4) {
            return endpoint.address();
        } else if (endpoint.isLoopback()) {
            return LOOPBACK;
        }
        throw new IOException(endpoint.host() + " is no IPv4 address");
    }
}
