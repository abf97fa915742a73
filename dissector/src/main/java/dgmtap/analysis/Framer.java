package dgmtap.analysis;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.Bytes;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Inspector;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import dgmtap.stream.StreamListener;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Recognises connections by their content and frames them. A connection's events are held until it is recognised. */
final class Framer implements StreamListener {
    private static final long MAX_HELD_BYTES = 32 << 20;
    private static final int BOOKKEEPING_BYTES = 100;

    private final List<Protocol> protocols;
    private final Map<Integer, Protocol> protocolsByPort;
    private final BiConsumer<Protocol, FrameEvent> output;
    private final Consumer<Finding> failures;
    private final DatagramFlows datagrams;
    private final Set<Protocol> failed = new HashSet<>();
    private final LruMap<Long, Candidate> candidates = new LruMap<>(LruMap.Order.INSERTION, MAX_HELD_BYTES, each -> each.heldByteCount, (number, evicted) -> {});
    private final Map<Long, FramedConnection> recognised = new HashMap<>();
    private final UnfinishedFrames unfinished = new UnfinishedFrames();
    private long connectionCount;
    private long byteCount;
    private long frameCount;

    private static final class Candidate {
        private final Recogniser recogniser;
        private final List<Consumer<FramedConnection>> events = new ArrayList<>(0);
        private long heldByteCount;

        Candidate(Recogniser recogniser) {
            this.recogniser = recogniser;
        }

        void hold(Consumer<FramedConnection> event, int size) {
            events.add(event);
            heldByteCount += size + BOOKKEEPING_BYTES;
        }
    }

    Framer(
            List<Protocol> protocols,
            Map<Integer, Protocol> protocolsByPort,
            Map<Protocol, Inspector> inspectors,
            BiConsumer<Protocol, FrameEvent> output,
            Consumer<Finding> failures) {
        this.protocolsByPort = protocolsByPort;
        this.failures = failures;
        this.datagrams = new DatagramFlows(inspectors, protocolsByPort, () -> ++frameCount, output);
        this.protocols = protocols;
        this.output = output;
    }

    @Override
    public void opened(Connection connection, Moment moment) {
        connectionCount++;
        Protocol given = protocolsByPort.get(connection.acceptor().port());
        // Without the opening the sides were a guess, and the port that was given is the server's.
        boolean isBackwards = given == null && !connection.openingSeen();
        given = isBackwards ? protocolsByPort.get(connection.initiator().port()) : given;
        if (given != null) {
            frame(connection, given, isBackwards);
            return;
        }
        candidates.put(
                connection.number(),
                new Candidate(new Recogniser(protocols, connection.openingSeen(), (protocol, bug) -> {
                    if (failed.add(protocol)) {
                        failures.accept(Finding.ofFailure(protocol.names().get(0), bug, new Place(moment, null, null)));
                    }
                })));
    }

    private FramedConnection frame(Connection connection, Protocol protocol, boolean isBackwards) {
        FramedConnection framed = new FramedConnection(
                connection,
                isBackwards,
                protocol.framing(),
                () -> ++frameCount,
                event -> output.accept(protocol, event));
        recognised.put(connection.number(), framed);
        return framed;
    }

    @Override
    public void bytes(Connection connection, Side sender, Bytes bytes, Moment moment) {
        byteCount += bytes.size();
        // Bytes that may be held must not keep the rest of their packet alive, which the limit does not count.
        Bytes kept = candidates.containsKey(connection.number()) ? bytes.compact() : bytes;
        Candidate candidate = pass(connection, moment, framed -> framed.bytes(sender, kept, moment), bytes.size());
        if (candidate == null) {
            return;
        }
        Protocol protocol = candidate.recogniser.add(sender, bytes);
        if (protocol != null) {
            FramedConnection framed = frame(connection, protocol, false);
            candidate.events.forEach(event -> event.accept(framed));
            unfinished.update(framed, moment);
        }
        if (protocol != null || candidate.recogniser.hasGivenUp()) {
            candidates.remove(connection.number());
        }
    }

    @Override
    public void altered(Connection connection, Side sender, Alteration alteration, Moment moment) {
        pass(
                connection,
                moment,
                framed -> framed.altered(sender, alteration, moment),
                2 * alteration.description().length());
    }

    @Override
    public void gap(Connection connection, Side sender, long missing, Moment moment) {
        Candidate candidate = pass(connection, moment, framed -> framed.gap(sender, missing, moment), 0);
        if (candidate != null) {
            candidate.recogniser.gap(sender);
        }
    }

    @Override
    public void closed(Connection connection, Side sender, boolean reset, Moment moment) {
        pass(connection, moment, framed -> framed.closed(sender, reset, moment), 0);
    }

    @Override
    public void ended(Connection connection, Moment moment) {
        candidates.remove(connection.number());
        FramedConnection framed = recognised.remove(connection.number());
        if (framed != null) {
            framed.ended(moment);
            unfinished.update(framed, moment);
            datagrams.forget(connection);
        }
    }

    @Override
    public void datagram(Endpoint source, Endpoint destination, Bytes bytes, Moment moment) {
        datagrams.add(new Route(source, destination), bytes, moment);
    }

    long connectionCount() {
        return connectionCount;
    }

    long byteCount() {
        return byteCount;
    }

    /** Passes the event on, or holds it and returns the candidate that does. */
    private @Nullable Candidate pass(Connection connection, Moment moment, Consumer<FramedConnection> event, int size) {
        Long number = connection.number();
        FramedConnection framed = recognised.get(number);
        if (framed != null) {
            event.accept(framed);
            unfinished.update(framed, moment);
            return null;
        }
        candidates.trimToLimit();
        return candidates.containsKey(number) ? candidates.update(number, each -> each.hold(event, size)) : null;
    }
}
