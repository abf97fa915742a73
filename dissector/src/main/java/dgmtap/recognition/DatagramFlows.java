package dgmtap.recognition;

import static java.util.Objects.requireNonNull;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Inspector;
import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns datagrams into frame events. It assigns UDP flows to the TCP connections that announced them, and leaves the
 * others to {@link UdpFlows}.
 */
final class DatagramFlows {
    private static final int MAX_FLOWS = 4096;

    private final Map<Protocol, Inspector> inspectors;
    private final Map<Port, Protocol> protocolsByPort;
    private final LongSupplier nextIndex;
    private final BiConsumer<Protocol, FrameEvent> output;
    /** By the route from the client to the server. */
    private final LruMap<Route, Flow> flows = new LruMap<>(LruMap.Order.ACCESS, MAX_FLOWS, this::onEviction);

    /** The keys of {@link #flows}, by the number of their connection. */
    private final Map<Long, Set<Route>> routesByConnection = new HashMap<>();

    /** Null if no protocol lives on UDP. */
    private final @Nullable UdpFlows udpFlows;

    private long standaloneCount;
    private Moment now = new Moment(0, 0);

    /**
     * A flow and the connection that its frames are attributed to. A flow that cannot be assigned to exactly one TCP
     * connection is standalone: it gets a connection of its own, with a negative number.
     */
    private record Flow(Protocol protocol, Connection connection) {
        boolean isStandalone() {
            return connection.number() < 0;
        }
    }

    /** The protocol and the connection of a datagram, and the side of that connection that sent it. */
    record Assignment(Protocol protocol, Connection connection, Side sender) {}

    /** @param failures receives a protocol whose recognition throws */
    DatagramFlows(
            List<Protocol> protocols,
            Map<Protocol, Inspector> inspectors,
            Map<Port, Protocol> protocolsByPort,
            LongSupplier nextIndex,
            BiConsumer<Protocol, FrameEvent> output,
            BiConsumer<Protocol, Throwable> failures) {
        this.inspectors = inspectors;
        this.protocolsByPort = protocolsByPort;
        this.nextIndex = nextIndex;
        this.output = output;
        this.udpFlows = protocols.stream().anyMatch(Datagrams::livesOnUdp)
                ? new UdpFlows(protocols, protocolsByPort, this::standaloneConnection, output, failures)
                : null;
    }

    /** @param alteration what the proxy did to the datagram, or null */
    void add(Route route, Bytes bytes, Moment moment, @Nullable Alteration alteration) {
        Assignment to = assign(route, bytes, moment);
        if (to == null) {
            return;
        }
        if (alteration != null) {
            Bytes comment = Bytes.utf8(alteration.toComment());
            output.accept(
                    to.protocol,
                    new FrameEvent(FrameEvent.Kind.ALTERED, to.connection, to.sender, moment, comment, 0, route));
        }
        for (Bytes frame : bytes.isEmpty() ? List.<Bytes>of() : Datagrams.split(to.protocol, bytes.compact())) {
            long index = nextIndex.getAsLong();
            output.accept(
                    to.protocol,
                    new FrameEvent(FrameEvent.Kind.FRAME, to.connection, to.sender, moment, frame, index, route));
        }
    }

    /** Tells a flow of a protocol on UDP that the capture may lack one of its datagrams, which could be a reply. */
    void gap(Route route, long byteCount, Moment moment) {
        Assignment to = udpFlows == null ? null : udpFlows.assign(route, Bytes.EMPTY);
        if (to != null) {
            output.accept(
                    to.protocol,
                    new FrameEvent(
                            FrameEvent.Kind.GAP, to.connection, to.sender, moment, Bytes.EMPTY, byteCount, route));
        }
    }

    private @Nullable Assignment assign(Route route, Bytes bytes, Moment moment) {
        boolean isKnown = flows.containsKey(route) || flows.containsKey(route.reversed());
        if (!isKnown && (bytes.isEmpty() || !open(route, bytes, moment))) {
            return udpFlows == null ? null : udpFlows.assign(route, bytes);
        }
        Side sender = flows.containsKey(route) ? Side.INITIATOR : Side.ACCEPTOR;
        Flow flow = requireNonNull(flows.get(sender.pick(route, route.reversed())));
        return new Assignment(flow.protocol, flow.connection, sender);
    }

    /** Must be called before each datagram, and may be called at any other time. */
    void advance(Moment moment) {
        if (udpFlows != null) {
            udpFlows.advance(moment);
        }
    }

    /** The input has ended. */
    void finish() {
        if (udpFlows != null) {
            udpFlows.endAll();
        }
    }

    /**
     * Starts a flow if a protocol claims the datagram or the user named its port for a protocol on TCP. Returns whether
     * it did.
     */
    private boolean open(Route route, Bytes bytes, Moment moment) {
        for (Map.Entry<Protocol, Inspector> each : inspectors.entrySet()) {
            List<Inspector.Claim> claims = each.getValue().claim(route, bytes);
            if (!claims.isEmpty()) {
                Route fromClient = claims.get(0).sender().pick(route, route.reversed());
                register(
                        fromClient,
                        new Flow(
                                each.getKey(),
                                claims.size() == 1 ? claims.get(0).connection() : standaloneConnection(fromClient)),
                        moment);
                return true;
            }
        }
        for (Route fromClient : List.of(route, route.reversed())) {
            Protocol protocol =
                    protocolsByPort.get(Port.udp(fromClient.destination().port()));
            if (protocol != null && !protocol.framing().hasMagic() && !Datagrams.livesOnUdp(protocol)) {
                register(fromClient, new Flow(protocol, standaloneConnection(fromClient)), moment);
                return true;
            }
        }
        return false;
    }

    private Connection standaloneConnection(Route fromClient) {
        return new Connection(- ++standaloneCount, fromClient.source(), fromClient.destination(), false);
    }

    private void register(Route fromClient, Flow flow, Moment moment) {
        now = moment;
        flows.put(fromClient, flow);
        routesByConnection
                .computeIfAbsent(flow.connection.number(), any -> new HashSet<>())
                .add(fromClient);
    }

    private void onEviction(Route route, Flow flow) {
        routesByConnection.computeIfPresent(
                flow.connection.number(), (any, routes) -> routes.remove(route) && routes.isEmpty() ? null : routes);
        if (flow.isStandalone()) {
            output.accept(
                    flow.protocol,
                    new FrameEvent(FrameEvent.Kind.ENDED, flow.connection, Side.INITIATOR, now, Bytes.EMPTY, 0));
        }
    }

    /** Drops the flows of a connection that has ended. */
    void forget(Connection ended) {
        Set<Route> routes = routesByConnection.remove(ended.number());
        if (routes != null) {
            routes.forEach(flows::remove);
        }
    }
}
