package dgmtap.recognition;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.stream.CaptureClock;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The flows of the protocols that live on UDP. Each flow counts as a connection, and each of its datagrams is a frame.
 * A flow ends when it has been idle for long, or to make room.
 */
final class UdpFlows {
    private static final int MAX_FLOWS = 8192;
    private static final long MAX_IDLE_NANOS = Duration.ofMinutes(5).toNanos();

    private final List<Protocol> protocols;
    private final Map<Port, Protocol> protocolsByPort;
    private final Function<Route, Connection> newConnection;
    private final BiConsumer<Protocol, FrameEvent> output;
    private final BiConsumer<Protocol, Throwable> failures;
    private final CaptureClock clock = new CaptureClock();
    /** By the route from the client to the server. */
    private final LruMap<Route, Flow> flows = new LruMap<>(LruMap.Order.ACCESS, MAX_FLOWS, this::end);
    /** The routes of the flows to a broadcast or multicast address, by {@link #withoutServerAddress}. */
    private final Map<Route, Route> routesToGroups = new HashMap<>();

    private Moment now = new Moment(0, 0);

    private static final class Flow {
        private final Protocol protocol;
        private final Connection connection;
        private long lastActive;

        Flow(Protocol protocol, Connection connection) {
            this.protocol = protocol;
            this.connection = connection;
        }
    }

    /** @param failures receives a protocol whose recognition throws */
    UdpFlows(
            List<Protocol> protocols,
            Map<Port, Protocol> protocolsByPort,
            Function<Route, Connection> newConnection,
            BiConsumer<Protocol, FrameEvent> output,
            BiConsumer<Protocol, Throwable> failures) {
        this.protocols = protocols;
        this.protocolsByPort = protocolsByPort;
        this.newConnection = newConnection;
        this.output = output;
        this.failures = failures;
    }

    /** Returns the flow of a datagram, which may be a new one; or null if no protocol on UDP has it. */
    DatagramFlows.@Nullable Assignment assign(Route route, Bytes bytes) {
        Flow fromClient = flows.get(route);
        Flow fromServer = flows.get(route.reversed());
        Route toGroup = routesToGroups.isEmpty() ? null : routesToGroups.get(withoutServerAddress(route.reversed()));
        if (fromClient == null && fromServer == null && toGroup != null) {
            // Whoever answers a broadcast does so from an address of its own.
            fromServer = flows.get(toGroup);
        }
        Flow known = fromClient != null ? fromClient : fromServer;
        if (known == null) {
            return bytes.isEmpty() ? null : assignFirst(route, bytes);
        }
        Side sender = fromClient != null ? Side.INITIATOR : Side.ACCEPTOR;
        if (route.source().port() == route.destination().port() && !bytes.isEmpty()) {
            // Each of the two hosts may be the other's client.
            sender = Objects.requireNonNullElse(known.protocol.framing().senderOfDatagram(bytes), sender);
        }
        Flow flow = sender == Side.INITIATOR ? fromClient : fromServer;
        return use(flow != null ? flow : open(known.protocol, sender.pick(route, route.reversed())), sender);
    }

    private DatagramFlows.@Nullable Assignment assignFirst(Route route, Bytes bytes) {
        Protocol protocol = Datagrams.protocolOf(protocols, protocolsByPort, route, bytes, failures);
        if (protocol == null || !Datagrams.livesOnUdp(protocol)) {
            return null;
        }
        Side sender = Datagrams.senderOf(protocol, protocolsByPort, route, bytes);
        return use(open(protocol, sender.pick(route, route.reversed())), sender);
    }

    private Flow open(Protocol protocol, Route fromClient) {
        Flow flow = new Flow(protocol, newConnection.apply(fromClient));
        flows.put(fromClient, flow);
        if (fromClient.destination().isGroup()) {
            routesToGroups.put(withoutServerAddress(fromClient), fromClient);
        }
        return flow;
    }

    private DatagramFlows.Assignment use(Flow flow, Side sender) {
        flow.lastActive = clock.nanos();
        return new DatagramFlows.Assignment(flow.protocol, flow.connection, sender);
    }

    /** Returns a key that has the client's address and port, and the server's port. */
    private static Route withoutServerAddress(Route fromClient) {
        return new Route(
                fromClient.source(),
                fromClient.source().withPort(fromClient.destination().port()));
    }

    /** Must be called before each datagram. It ends the flows that have been idle for too long. */
    void advance(Moment moment) {
        now = moment;
        clock.advance(moment.nanos());
        while (!flows.isEmpty() && clock.nanos() - flows.eldest().lastActive > MAX_IDLE_NANOS) {
            flows.evictEldest();
        }
    }

    void endAll() {
        while (!flows.isEmpty()) {
            flows.evictEldest();
        }
    }

    private void end(Route fromClient, Flow flow) {
        if (fromClient.destination().isGroup()) {
            routesToGroups.remove(withoutServerAddress(fromClient), fromClient);
        }
        output.accept(
                flow.protocol,
                new FrameEvent(FrameEvent.Kind.ENDED, flow.connection, Side.INITIATOR, now, Bytes.EMPTY, 0));
    }
}
