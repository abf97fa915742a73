package dgmtap.proxy.dgmt;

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
import dgmtap.proxy.dgmt.OfferTable.Offer;
import dgmtap.proxy.rewrite.Relay;
import dgmtap.proxy.rewrite.RewriterContext;
import dgmtap.proxy.rewrite.RewriterFactory;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import java.io.IOException;
import java.net.BindException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
    private static final int MAX_UNANSWERED = 8;
    private static final int NO_ID = -1;

    private final RewriterContext context;
    private final ServerLinkRewriter serverLink;
    private final OfferTable allOffers;
    private final @Nullable Bytes advertised;
    /** For each request that the server has yet to answer, oldest first: its offer, if it got a relay. */
    private final Deque<Optional<Offer>> unanswered = new ArrayDeque<>(0);

    private final Map<Integer, Relay> outboundById = new HashMap<>();
    private final Map<Integer, String> namesById = new HashMap<>();
    /** The offer with which the client got into its current lobby. */
    private @Nullable Offer accepted;

    private int ownId = NO_ID;

    PeerRelays(
            RewriterContext context, ServerLinkRewriter serverLink, OfferTable allOffers, @Nullable Bytes advertised) {
        this.context = context;
        this.serverLink = serverLink;
        this.allOffers = allOffers;
        this.advertised = advertised;
    }

    /**
     * Returns the frame, of the same size, with relays in place of its addresses.
     *
     * @param isChangeable false if its addresses have been forwarded already; it is then only followed
     */
    Bytes rewrite(Decoded decoded, boolean isChangeable) {
        DgmtMessage message = decoded.message();
        Bytes frame = decoded.frame();
        if (message instanceof CreateLobby create && create.key() != null) {
            return patch(decoded, frame, "", offer(create.port(), create.key(), isChangeable));
        } else if (message instanceof JoinLobby join) {
            return patch(decoded, frame, "", offer(join.port(), join.key(), isChangeable));
        } else if (message instanceof LobbyCreation creation
                && !decoded.revision().isLegacy()) {
            answered(creation.isRefusal(), creation.peerId());
        } else if (message instanceof JoinedLobby joined) {
            // Revision 1.1 does not tell a joiner its ID. It is that of the entry with the joiner's key and port.
            answered(joined.isRefusal(), decoded.revision().isLegacy() ? NO_ID : joined.peerId());
            for (int i = 0; isChangeable && i < joined.clients().size(); i++) {
                frame = patch(
                        decoded,
                        frame,
                        "clients." + i + ".",
                        addressToTell(joined.clients().get(i)));
            }
        } else if (message instanceof UpdateClientStatus update) {
            PeerInfo joiner = update.joiner();
            if (joiner == null) {
                memberLeft(update.peerId());
            } else if (isChangeable) {
                return patch(decoded, frame, "", addressToTell(joiner));
            }
        }
        return frame;
    }

    void close() {
        leaveLobby();
        unanswered.forEach(offer -> offer.ifPresent(allOffers::withdraw));
    }

    /** Opens an inbound relay, and returns where it listens; or null if the request must go on as it is. */
    private @Nullable Endpoint offer(int port, WireKey key, boolean isChangeable) {
        try {
            if (!isChangeable) {
                throw new IOException("its request stalled, and was forwarded as it was");
            } else if (unanswered.size() == MAX_UNANSWERED) {
                throw new IOException("it has " + MAX_UNANSWERED + " requests that the server has not answered");
            }
            Endpoint client = new Endpoint(ipv4(context.connection().initiator()), port);
            allOffers.requireRoom(client.address());
            Offer offer = new Offer(
                    context.openRelayToClient(proxyAddress(Side.ACCEPTOR), client, peerLinks(Side.ACCEPTOR, null)),
                    key);
            allOffers.add(offer);
            unanswered.add(Optional.of(offer));
            return offer.relay().endpoint();
        } catch (IOException e) {
            if (unanswered.size() < MAX_UNANSWERED) {
                unanswered.add(Optional.empty());
            }
            context.addressPassedUnchanged();
            warnNoRelay(e);
            return null;
        }
    }

    private void answered(boolean isRefusal, int peerId) {
        Optional<Offer> offer = requireNonNullElse(unanswered.poll(), Optional.empty());
        if (isRefusal) {
            offer.ifPresent(allOffers::withdraw);
            return;
        }
        leaveLobby();
        offer.ifPresent(allOffers::markAnswered);
        accepted = offer.orElse(null);
        ownId = peerId;
    }

    /** Where the client is to be told that this member listens; null to leave the server's word as it is. */
    private @Nullable Endpoint addressToTell(PeerInfo member) {
        try {
            Offer offer = allOffers.find(member, proxyAddress(Side.ACCEPTOR));
            if (offer != null && offer.equals(accepted)) {
                ownId = member.peerId();
                return offer.relay().target();
            }
            closeOutbound(member.peerId());
            Bytes dialled = proxyAddress(Side.INITIATOR);
            Bytes told = requireNonNullElse(advertised, dialled);
            Relay relay;
            try {
                relay = openOutbound(told, member, offer);
            } catch (BindException isBehindNat) {
                relay = openOutbound(dialled, member, offer);
            }
            outboundById.put(member.peerId(), relay);
            namesById.put(member.peerId(), member.displayName());
            return new Endpoint(told, relay.endpoint().port());
        } catch (IOException e) {
            warnNoRelay(e);
            return null;
        }
    }

    private Relay openOutbound(Bytes address, PeerInfo member, @Nullable Offer offer) throws IOException {
        RewriterFactory rewriters = peerLinks(Side.INITIATOR, member.displayName());
        return offer == null
                ? context.openRelayToAnnounced(address, member.endpoint(), rewriters)
                : context.openRelayToClient(address, offer.relay().target(), rewriters);
    }

    private RewriterFactory peerLinks(Side clientSide, @Nullable String otherName) {
        return link -> new PeerLinkRewriter(link, serverLink, clientSide, namesById::get, otherName);
    }

    private void warnNoRelay(IOException reason) {
        context.warnOnce("cannot open a relay for " + serverLink.name(Side.INITIATOR) + ": " + reason.getMessage()
                + "; that link will bypass the proxy");
    }

    private void memberLeft(int peerId) {
        if (peerId == ownId) {
            leaveLobby();
        } else {
            closeOutbound(peerId);
        }
    }

    private void closeOutbound(int peerId) {
        Relay relay = outboundById.remove(peerId);
        if (relay != null) {
            relay.close();
        }
    }

    private void leaveLobby() {
        List.copyOf(outboundById.keySet()).forEach(this::closeOutbound);
        if (accepted != null) {
            allOffers.withdraw(accepted);
        }
        accepted = null;
        ownId = NO_ID;
    }

    /** Writes the endpoint, if there is one, over the port and any address whose field names begin with this path. */
    private static Bytes patch(Decoded layout, Bytes frame, String path, @Nullable Endpoint endpoint) {
        if (endpoint == null) {
            return frame;
        }
        ByteRange address = layout.rangeOf(path + "ip_address");
        Bytes patched = frame.replacing(
                requireNonNull(layout.rangeOf(path + "port")),
                new FieldWriter().u16(endpoint.port()).toBytes());
        return address == null ? patched : patched.replacing(address, endpoint.address());
    }

    private Bytes proxyAddress(Side seenBy) throws IOException {
        return ipv4(context.proxyEndpoint(seenBy));
    }

    /** The protocol has room for IPv4 addresses only, and of IPv6 ones only loopback has a known counterpart. */
    private static Bytes ipv4(Endpoint endpoint) throws IOException {
        if (endpoint.address().size() == 4) {
            return endpoint.address();
        } else if (endpoint.isLoopback()) {
            return LOOPBACK;
        }
        throw new IOException(endpoint.host() + " is no IPv4 address");
    }
}
