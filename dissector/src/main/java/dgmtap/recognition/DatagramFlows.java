package dgmtap.recognition;

import static java.util.Objects.requireNonNull;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Framing;
import dgmtap.protocol.Inspector;
import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Assigns UDP flows to the TCP connections that announced them, and splits their datagrams into frames. */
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

    DatagramFlows(
            Map<Protocol, Inspector> inspectors,
            Map<Port, Protocol> protocolsByPort,
            LongSupplier nextIndex,
            BiConsumer<Protocol, FrameEvent> output) {
        this.inspectors = inspectors;
        this.protocolsByPort = protocolsByPort;
        this.nextIndex = nextIndex;
        this.output = output;
    }

    /** @param alteration what the proxy did to the datagram, or null */
    void add(Route route, Bytes bytes, Moment moment, @Nullable Alteration alteration) {
        boolean isKnown = flows.containsKey(route) || flows.containsKey(route.reversed());
        if (!isKnown && (bytes.isEmpty() || !open(route, bytes, moment))) {
            return;
        }
        Side sender = flows.containsKey(route) ? Side.INITIATOR : Side.ACCEPTOR;
        Flow flow = requireNonNull(flows.get(sender.pick(route, route.reversed())));
        if (alteration != null) {
            Bytes comment = Bytes.utf8(alteration.toComment());
            output.accept(
                    flow.protocol,
                    new FrameEvent(FrameEvent.Kind.ALTERED, flow.connection, sender, moment, comment, 0, route));
        }
        if (bytes.isEmpty()) {
            return;
        }
        for (Bytes frame : split(flow.protocol.framing(), bytes.compact())) {
            output.accept(
                    flow.protocol,
                    new FrameEvent(
                            FrameEvent.Kind.FRAME,
                            flow.connection,
                            sender,
                            moment,
                            frame,
                            nextIndex.getAsLong(),
                            route));
        }
    }

    /** Starts a flow if a protocol claims the datagram or the user named its port. Returns whether it did. */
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
            if (protocol != null && !protocol.framing().hasMagic()) {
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

    /**
     * Splits a datagram into frames. If it does not consist of whole frames, it is returned in one piece, so that the
     * protocol reports it as malformed. Nothing is buffered, because a frame never continues in the next datagram.
     */
    private static List<Bytes> split(Framing framing, Bytes datagram) {
        List<Bytes> frames = new ArrayList<>();
        for (Bytes rest = datagram;
                !rest.isEmpty();
                rest = rest.from(frames.get(frames.size() - 1).size())) {
            int size = framing.frameSize(rest);
            if (size <= 0 || size > rest.size()) {
                return List.of(datagram);
            }
            frames.add(rest.first(size).compact());
        }
        return frames.size() == 1 || framing.resumes(datagram) == Framing.Match.YES ? frames : List.of(datagram);
    }
}
