package dgmtap.recognition;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.Bytes;
import dgmtap.census.PortCensus;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.framing.SlipTolerant;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Inspector;
import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import dgmtap.stream.StreamListener;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns the stream events of all connections into frame events. A connection's events are buffered until its protocol
 * is recognised, and then replayed. Connections of no known protocol are counted and otherwise ignored.
 */
public final class StreamFramer implements StreamListener {
    private static final long MAX_HELD_BYTES = 32 << 20;
    /** An estimate of the memory that one buffered event takes, apart from its bytes. */
    private static final int BOOKKEEPING_BYTES = 100;

    private static final long TICK_NANOS = Duration.ofMillis(250).toNanos();
    /** How long a live source may hold an event back. A reply that has been captured must not count as missing. */
    private static final long MAX_DELAY_NANOS = Duration.ofSeconds(2).toNanos();

    private final List<Protocol> protocols;
    private final Map<Port, Protocol> protocolsByPort;
    private final BiConsumer<Protocol, FrameEvent> output;
    private final Consumer<Finding> failures;
    private final DatagramFlows datagrams;
    private final Map<Port, Protocol> fallbacks = new HashMap<>();
    /** The protocols whose recognition code has thrown. Each is reported once. */
    private final Set<Protocol> failed = new HashSet<>();

    private final LruMap<Long, UndecidedConnection> undecidedConnections =
            new LruMap<>(LruMap.Order.INSERTION, MAX_HELD_BYTES, each -> each.heldByteCount, (number, evicted) -> {});
    private final Map<Long, FramedConnection> recognised = new HashMap<>();
    private final UnfinishedFrames unfinished = new UnfinishedFrames();
    private final PortCensus census = new PortCensus();
    private final PauseTimer pauses = new PauseTimer();
    private final Map<Protocol, Inspector> inspectors;
    private final Consumer<Moment> ticks;
    private Moment now = new Moment(0, 0);
    private long lastTick;
    private long connectionCount;
    private long byteCount;
    private long frameCount;

    /** A connection whose protocol is not known yet, with its buffered events. */
    private static final class UndecidedConnection {
        private final Recogniser recogniser;
        private final List<Consumer<FramedConnection>> events = new ArrayList<>(0);
        private long heldByteCount;

        UndecidedConnection(Recogniser recogniser) {
            this.recogniser = recogniser;
        }

        void buffer(Consumer<FramedConnection> event, int size) {
            events.add(event);
            heldByteCount += size + BOOKKEEPING_BYTES;
        }
    }

    /** @param ticks is told the time, a few times in each second of the capture */
    public StreamFramer(
            List<Protocol> protocols,
            Map<Port, Protocol> protocolsByPort,
            Map<Protocol, Inspector> inspectors,
            BiConsumer<Protocol, FrameEvent> output,
            Consumer<Finding> failures,
            Consumer<Moment> ticks) {
        this.ticks = ticks;
        this.protocolsByPort = protocolsByPort;
        this.failures = failures;
        this.datagrams = new DatagramFlows(
                protocols, inspectors, protocolsByPort, () -> ++frameCount, output, this::reportFailure);
        this.protocols = protocols;
        this.inspectors = inspectors;
        this.output = output;
    }

    /** Connections to this TCP port that no other protocol recognises will have this one. */
    public void setFallback(int serverPort, Protocol protocol) {
        fallbacks.put(Port.tcp(serverPort), protocol);
    }

    @Override
    public void opened(Connection connection, Moment moment) {
        advance(moment);
        connectionCount++;
        Protocol given = protocolsByPort.get(Port.tcp(connection.acceptor().port()));
        // Without a handshake the sides are a guess. The port that the user named is the server's, so it decides.
        boolean swapsSides = given == null && !connection.openingSeen();
        given = swapsSides ? protocolsByPort.get(Port.tcp(connection.initiator().port())) : given;
        if (given != null) {
            startFraming(connection, given, swapsSides);
            return;
        }
        undecidedConnections.put(
                connection.number(),
                new UndecidedConnection(new Recogniser(protocols, connection.openingSeen(), this::reportFailure)
                        .orElse(fallbacks.get(Port.tcp(connection.acceptor().port())))));
    }

    private FramedConnection startFraming(Connection connection, Protocol protocol, boolean swapsSides) {
        FramedConnection framed = new FramedConnection(
                connection, swapsSides, protocol, () -> ++frameCount, event -> output.accept(protocol, event));
        recognised.put(connection.number(), framed);
        return framed;
    }

    @Override
    public void bytes(Connection connection, Side sender, Bytes bytes, Moment moment) {
        byteCount += bytes.size();
        census.bytes(connection, sender, bytes, moment);
        // Copy bytes that will be buffered: a slice would keep its whole packet in memory, outside the limit.
        Bytes kept = undecidedConnections.containsKey(connection.number()) ? bytes.compact() : bytes;
        UndecidedConnection undecided =
                deliverOrBuffer(connection, moment, framed -> framed.bytes(sender, kept, moment), bytes.size());
        if (undecided == null) {
            return;
        }
        Protocol protocol = undecided.recogniser.add(sender, bytes);
        if (protocol == null && sender == Side.INITIATOR) {
            protocol = nearMiss(connection, undecided.recogniser.shortOpening(bytes.size()));
        }
        if (protocol != null) {
            FramedConnection framed = startFraming(connection, protocol, false);
            undecided.events.forEach(event -> event.accept(framed));
            update(framed, moment);
        }
        if (protocol != null || undecided.recogniser.hasGivenUp()) {
            undecidedConnections.remove(connection.number());
        }
    }

    /** Returns the protocol whose first message the initiator has sent under a wrong header, or null. */
    private @Nullable Protocol nearMiss(Connection connection, Bytes opening) {
        for (Protocol protocol : protocols) {
            if (!opening.isEmpty()
                    && protocol instanceof SlipTolerant
                    && inspectors.computeIfAbsent(protocol, Protocol::newInspector)
                            instanceof SlipTolerant.NearMissRecogniser recogniser
                    && recogniser.isNearMiss(connection, opening)) {
                return protocol;
            }
        }
        return null;
    }

    @Override
    public void altered(Connection connection, Side sender, Alteration alteration, Moment moment) {
        deliverOrBuffer(
                connection,
                moment,
                framed -> framed.altered(sender, alteration, moment),
                2 * alteration.description().length());
    }

    @Override
    public void gap(Connection connection, Side sender, long missing, Moment moment) {
        census.gap(connection, missing, moment);
        UndecidedConnection undecided =
                deliverOrBuffer(connection, moment, framed -> framed.gap(sender, missing, moment), 0);
        if (undecided != null) {
            undecided.recogniser.gap(sender);
        }
    }

    @Override
    public void closed(Connection connection, Side sender, boolean reset, Moment moment) {
        deliverOrBuffer(connection, moment, framed -> framed.closed(sender, reset, moment), 0);
    }

    @Override
    public void ended(Connection connection, Moment moment) {
        pauses.advance(moment.nanos());
        advance(moment);
        undecidedConnections.remove(connection.number());
        FramedConnection framed = recognised.remove(connection.number());
        if (framed != null) {
            framed.ended(moment);
            update(framed, moment);
            datagrams.forget(connection);
        }
    }

    @Override
    public void datagram(Endpoint source, Endpoint destination, Bytes bytes, Moment moment) {
        advance(moment);
        census.datagram(new Route(source, destination), bytes, moment);
        datagrams.add(new Route(source, destination), bytes, moment, null);
    }

    @Override
    public void datagramGap(Route route, long byteCount, Moment moment) {
        advance(moment);
        datagrams.gap(route, byteCount, moment);
    }

    @Override
    public void alteredDatagram(Route route, Bytes bytes, Alteration alteration, Moment moment) {
        advance(moment);
        datagrams.add(route, bytes, moment, alteration);
    }

    /** Advances the clock, so that no frame goes on waiting for bytes that do not come. */
    public void catchUp(long nanos) {
        pauses.advance(nanos);
        advanceTo(now.at(nanos - MAX_DELAY_NANOS));
    }

    /** Takes the time of something that gave no event, such as the last packet of a capture. */
    public void advanceTo(Moment moment) {
        if (moment.nanos() > now.nanos()) {
            advance(moment);
        }
    }

    private void advance(Moment moment) {
        now = moment;
        datagrams.advance(moment);
        if (Math.abs(moment.nanos() - lastTick) >= TICK_NANOS) {
            lastTick = moment.nanos();
            ticks.accept(moment);
        }
    }

    private void reportFailure(Protocol protocol, Throwable bug) {
        if (failed.add(protocol)) {
            failures.accept(Finding.ofFailure(protocol.names().get(0), bug, new Place(now, null, null)));
        }
    }

    /** Settles all frames that are waiting, on connections that the source has not ended. Ends the UDP flows. */
    public void settle() {
        pauses.expireAll();
        datagrams.finish();
    }

    private void update(FramedConnection framed, Moment moment) {
        unfinished.update(framed, moment);
        pauses.update(framed);
    }

    public PortCensus census() {
        return census;
    }

    public long connectionCount() {
        return connectionCount;
    }

    public long byteCount() {
        return byteCount;
    }

    /**
     * Delivers the event if the connection is recognised, or buffers it if the connection may still be.
     *
     * @param size how many bytes of memory the event's data takes
     * @return the connection if the event was buffered, otherwise null
     */
    private @Nullable UndecidedConnection deliverOrBuffer(
            Connection connection, Moment moment, Consumer<FramedConnection> event, int size) {
        pauses.advance(moment.nanos());
        advance(moment);
        Long number = connection.number();
        FramedConnection framed = recognised.get(number);
        if (framed != null) {
            event.accept(framed);
            update(framed, moment);
            return null;
        }
        undecidedConnections.trimToLimit();
        return undecidedConnections.containsKey(number)
                ? undecidedConnections.update(number, each -> each.buffer(event, size))
                : null;
    }
}
