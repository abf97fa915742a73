package dgmtap.analysis;

import dgmtap.bounded.LruMap;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Inspector;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Connection;
import dgmtap.stream.Route;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Gives a tunnel inspectors of its own if it reuses the addresses of another. Otherwise two servers with one address
 * would count as one, and be blamed for each other's lobbies and logins.
 *
 * <p>Tunnels share the inspectors until there is such evidence, because the clients of one server may each have a
 * tunnel. The evidence is that one client address connects to one server address and port in two tunnels.
 */
final class Networks {
    private static final int MAX_SEPARATE_NETWORKS = 64;
    private static final int MAX_ROUTES = 4096;

    private final Map<Protocol, Inspector> shared;
    private final Map<Integer, Map<Protocol, Inspector>> separateByTunnel = new LinkedHashMap<>();
    /** The first tunnel of each route. The client's port is 0. */
    private final LruMap<Route, Integer> tunnels = new LruMap<>(LruMap.Order.ACCESS, MAX_ROUTES);
    /** The choice for each open connection in a tunnel. */
    private final Map<Long, Map<Protocol, Inspector>> byConnection = new HashMap<>();

    Networks(Map<Protocol, Inspector> shared) {
        this.shared = shared;
    }

    /** Returns the inspector that must get this event. */
    Inspector inspectorOf(Protocol protocol, FrameEvent event) {
        Connection connection = event.connection();
        Map<Protocol, Inspector> inspectors = shared;
        if (connection.tunnel() != 0) {
            inspectors = byConnection.computeIfAbsent(connection.number(), number -> choose(connection));
            if (event.kind() == FrameEvent.Kind.ENDED) {
                byConnection.remove(connection.number());
            }
        }
        return inspectors.computeIfAbsent(protocol, Protocol::newInspector);
    }

    private Map<Protocol, Inspector> choose(Connection connection) {
        Route route = new Route(connection.initiator().withPort(0), connection.acceptor());
        boolean reusesAddresses = tunnels.computeIfAbsent(route, any -> connection.tunnel()) != connection.tunnel();
        if (reusesAddresses && separateByTunnel.size() < MAX_SEPARATE_NETWORKS) {
            separateByTunnel.putIfAbsent(connection.tunnel(), new LinkedHashMap<>());
        }
        return separateByTunnel.getOrDefault(connection.tunnel(), shared);
    }

    void forgetInspectors() {
        shared.clear();
        separateByTunnel.clear();
        tunnels.clear();
    }

    Collection<Inspector> allInspectors() {
        if (separateByTunnel.isEmpty()) {
            return shared.values();
        }
        return Stream.concat(Stream.of(shared), separateByTunnel.values().stream())
                .flatMap(inspectors -> inspectors.values().stream())
                .toList();
    }
}
