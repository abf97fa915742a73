package dgmtap.proxy.pipeline;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Protocol;
import dgmtap.proxy.rewrite.Relay;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Decides which relays may be opened, and who may use them.
 *
 * <p>A relay connects from the proxy's host, so it can reach ports that its caller cannot. The server sees all of the
 * proxy's clients under the proxy's address. A client whose request is not rewritten can therefore have the server
 * announce any port of the proxy's host or, if the server believes an address in the request, of any host.
 */
final class RelayPolicy {
    private static final int MAX_RELAYS_PER_ADDRESS = 4096;

    private final ProxyCommands commands;
    private final Collection<ProxiedConnection> connections;
    private final Map<Bytes, Integer> relayCountsByClient = new HashMap<>();

    /** @param connections a live view of all that the proxy carries */
    RelayPolicy(ProxyCommands commands, Collection<ProxiedConnection> connections) {
        this.commands = commands;
        this.connections = connections;
    }

    /**
     * Who may use a relay to an address that the server announced, and that no client of the proxy offered.
     *
     * <p>A target on the proxy's own host is a player there who dialled the server directly. Only programs on that
     * host are relayed to it, and they could reach it without the proxy.
     *
     * @param told the connection on which it was announced
     * @throws IOException with the reason, if there must be no such relay
     */
    Predicate<Endpoint> callersOfAnnounced(Connection told, Protocol protocol, Endpoint target) throws IOException {
        for (ProxiedConnection other : connections) {
            if (other.mayHaveEvadedRewriting(protocol)) {
                throw new IOException(target + " may have been chosen by " + other.recorded.initiator()
                        + ", which sent the server bytes that could not be rewritten");
            }
        }
        if (!commands.isOwnAddress(target.address())) {
            return anyone -> true;
        } else if (!commands.isOwnAddress(told.initiator().address())) {
            throw new IOException(target + " is on the proxy's own host, and no client there offered it");
        }
        return caller -> commands.isOwnAddress(caller.address());
    }

    /** Opens a relay, and counts it against the address of the client that caused it until it is closed. */
    Relay open(Bytes client, Bytes address, RelayRoute route) throws IOException {
        if (relayCountsByClient.getOrDefault(client, 0) == MAX_RELAYS_PER_ADDRESS) {
            throw new IOException("its address has " + MAX_RELAYS_PER_ADDRESS + " relays already");
        }
        Relay relay = commands.openRelay(address, route);
        relayCountsByClient.merge(client, 1, Integer::sum);
        return new Relay(relay.endpoint(), relay.target(), () -> {
            relayCountsByClient.computeIfPresent(client, (any, count) -> count == 1 ? null : count - 1);
            relay.close();
        });
    }
}
