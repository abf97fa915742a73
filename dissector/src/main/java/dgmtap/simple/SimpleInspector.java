package dgmtap.simple;

import dgmtap.bytes.Bytes;
import dgmtap.framing.SlipTolerant;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Inspector;
import dgmtap.protocol.Judgement;
import dgmtap.reply.Pairs;
import dgmtap.status.ConnectionStatus;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Passes each event to the {@link ConnectionInspector} of its connection, and finds the connections of datagrams. */
final class SimpleInspector implements Inspector, ConnectionStatus.Source, SlipTolerant.NearMissRecogniser {
    private final SimpleProtocol protocol;
    private final Map<Long, ConnectionInspector> inspectors = new HashMap<>();
    /** The connections that have announced a UDP port, by {@link #key}. */
    private final Map<Route, Set<ConnectionInspector>> byDatagramPort = new HashMap<>();

    private final Pairs pairs = new Pairs();
    private @Nullable Supplier<Check> checks;

    SimpleInspector(SimpleProtocol protocol) {
        this.protocol = protocol;
    }

    private Check newCheck() {
        checks = checks == null ? protocol.newChecks() : checks;
        return checks.get();
    }

    @Override
    public Judgement inspect(FrameEvent event) {
        ConnectionInspector inspector = inspectors.computeIfAbsent(
                event.connection().number(),
                any -> new ConnectionInspector(protocol, this::newCheck, pairs, event.connection()));
        int port = inspector.state.datagramPort;
        Judgement judgement = inspector.inspect(event);
        if (event.kind() == FrameEvent.Kind.ENDED) {
            inspectors.remove(event.connection().number());
            inspector.state.datagramPort = SimpleConnectionState.NO_PORT;
        }
        if (inspector.state.datagramPort != port) {
            Route ends = new Route(inspector.state.connection.initiator(), inspector.state.connection.acceptor());
            byDatagramPort.computeIfPresent(
                    key(ends, port), (any, known) -> known.remove(inspector) && known.isEmpty() ? null : known);
            if (inspector.state.datagramPort >= 0) {
                byDatagramPort
                        .computeIfAbsent(key(ends, inspector.state.datagramPort), any -> new LinkedHashSet<>())
                        .add(inspector);
            }
        }
        return judgement;
    }

    @Override
    public Judgement advance(Moment now) {
        return pairs.advance(now);
    }

    @Override
    public boolean isNearMiss(Connection connection, Bytes fromInitiator) {
        return protocol instanceof SlipTolerant.NearMissRecogniser recogniser
                && recogniser.isNearMiss(connection, fromInitiator);
    }

    @Override
    public @Nullable ConnectionStatus statusOf(Connection connection) {
        ConnectionInspector inspector = inspectors.get(connection.number());
        return inspector == null
                ? null
                : new ConnectionStatus(inspector.state.name(Side.INITIATOR), inspector.state.datagramPortField);
    }

    /** If no connection announced the port, tries it byte-swapped, so that a byte-order mistake can be reported. */
    @Override
    public List<Claim> claim(Route route, Bytes bytes) {
        List<Claim> claims = claim(route, bytes, port -> port);
        return claims.isEmpty() ? claim(route, bytes, port -> Character.reverseBytes((char) port)) : claims;
    }

    /**
     * Finds the connections between the datagram's hosts that announced one of its ports. If client and server share a
     * host, the sender is the side for which the bytes decode exactly. On a tie, the announced port is the client's.
     */
    private List<Claim> claim(Route route, Bytes bytes, IntUnaryOperator toAnnouncedPort) {
        List<Claim> claims = new ArrayList<>();
        for (int port : new LinkedHashSet<>(
                List.of(route.source().port(), route.destination().port()))) {
            Side likely = port == route.source().port() ? Side.INITIATOR : Side.ACCEPTOR;
            for (ConnectionInspector inspector :
                    byDatagramPort.getOrDefault(key(route, toAnnouncedPort.applyAsInt(port)), Set.of())) {
                if (claims.size() == 2) {
                    // Two claims show that the datagram cannot be tied to one connection, and more would add nothing.
                    return claims;
                }
                Connection connection = inspector.state.connection;
                Stream.of(likely, likely.other())
                        .filter(side -> connection
                                        .endpoint(side)
                                        .address()
                                        .equals(route.source().address())
                                && connection
                                        .endpoint(side.other())
                                        .address()
                                        .equals(route.destination().address()))
                        .min(Comparator.comparing(side -> !protocol.read(
                                        bytes, new Origin(side == Side.INITIATOR, true))
                                .isExact()))
                        .ifPresent(side -> claims.add(new Claim(connection, side)));
            }
        }
        return claims;
    }

    /** Returns the two hosts in ascending order, both with the given port, so that both directions have one key. */
    private static Route key(Route hosts, int port) {
        Route key = new Route(hosts.source().withPort(port), hosts.destination().withPort(port));
        return key.source().compareTo(key.destination()) < 0 ? key : key.reversed();
    }
}
