package dgmtap.proxy.dgmt;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.proxy.rewrite.Relay;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The ports that all of a proxy's clients have offered in CREATE_LOBBY and JOIN_LOBBY, each with its inbound relay. */
final class OfferTable {
    /** Anybody can make these without logging in, and each takes a port. */
    private static final int MAX_UNANSWERED_PER_ADDRESS = 64;

    private final Map<Endpoint, Offer> byRelay = new HashMap<>();
    private final Map<Bytes, Set<Offer>> unansweredByClient = new HashMap<>();

    /** An inbound relay, whose target is the client, with the key that the client sent in the same request. */
    record Offer(Relay relay, WireKey key) {}

    /** @throws IOException with the reason, if a client at this address may not make another offer yet */
    void requireRoom(Bytes client) throws IOException {
        if (unansweredByClient.getOrDefault(client, Set.of()).size() == MAX_UNANSWERED_PER_ADDRESS) {
            throw new IOException(
                    "its address has " + MAX_UNANSWERED_PER_ADDRESS + " requests that the server has not answered");
        }
    }

    void add(Offer offer) {
        byRelay.put(offer.relay.endpoint(), offer);
        unansweredByClient
                .computeIfAbsent(offer.relay.target().address(), any -> new HashSet<>())
                .add(offer);
    }

    void markAnswered(Offer offer) {
        unansweredByClient.computeIfPresent(
                offer.relay.target().address(),
                (any, offers) -> offers.remove(offer) && offers.isEmpty() ? null : offers);
    }

    /** Removes the offer, and closes its relay. */
    void withdraw(Offer offer) {
        markAnswered(offer);
        byRelay.remove(offer.relay.endpoint());
        offer.relay.close();
    }

    /**
     * The offer behind a member that the server announced; null if the member is no client of the proxy. The key
     * serves in place of the address where the server sees the proxy under another address than its own.
     *
     * @param proxyAddress the proxy's address on its connections to the server
     */
    @Nullable
    Offer find(PeerInfo member, Bytes proxyAddress) {
        Offer offer = byRelay.get(new Endpoint(proxyAddress, member.endpoint().port()));
        boolean matches = offer != null
                && (offer.key.equals(member.key()) || offer.relay.endpoint().equals(member.endpoint()));
        return matches ? offer : null;
    }
}
