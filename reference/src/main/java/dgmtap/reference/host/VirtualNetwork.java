package dgmtap.reference.host;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.net.SocketErrors;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import dgmtap.stream.StreamListener;
import java.io.IOException;
import java.net.BindException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A simulated network of {@link Host}s. Its clock jumps from one event to the next, so waiting takes no real time, and
 * the same calls always give the same traffic. Every host's thread is the one that runs the network.
 */
public final class VirtualNetwork {
    private static final Duration LATENCY = Duration.ofMillis(1);
    private static final int FIRST_FREE_PORT = 49_152;

    private final long epochNanos;
    private final StreamListener traffic;
    private final Queue<Event> events =
            new PriorityQueue<>(Comparator.comparing(Event::time).thenComparingLong(Event::order));
    private final Map<Endpoint, Supplier<LinkHandler>> listeners = new HashMap<>();
    private final Map<Endpoint, BiConsumer<Endpoint, Bytes>> udpReceivers = new HashMap<>();
    private Duration now = Duration.ZERO;
    private long eventCount;
    private long connectionCount;

    private record Event(Duration time, long order, AtomicBoolean isCancelled, Runnable action) {}

    /**
     * Creates a network with no hosts.
     *
     * @param start the date and time at which its clock starts
     * @param traffic takes every connection, byte and datagram, as it is sent
     */
    public VirtualNetwork(Instant start, StreamListener traffic) {
        this.epochNanos = Duration.between(Instant.EPOCH, start).toNanos();
        this.traffic = traffic;
    }

    /** Adds a host with the given IP address. */
    public Host host(Bytes address) {
        return new VirtualHost(address);
    }

    /** Runs until the condition holds or nothing is left to happen. */
    public void runUntil(BooleanSupplier condition) {
        while (!events.isEmpty() && !condition.getAsBoolean()) {
            Event next = events.remove();
            if (!next.isCancelled.get()) {
                now = next.time;
                next.action.run();
            }
        }
    }

    /** Runs until the virtual clock has advanced by the given time. */
    public void runFor(Duration time) {
        AtomicBoolean over = new AtomicBoolean();
        schedule(time, () -> over.set(true));
        runUntil(over::get);
    }

    private Host.Cancellable schedule(Duration delay, Runnable action) {
        Event event = new Event(
                now.plus(delay.isNegative() ? Duration.ZERO : delay), eventCount++, new AtomicBoolean(), action);
        events.add(event);
        return () -> event.isCancelled.set(true);
    }

    private Moment moment() {
        return new Moment(epochNanos + now.toNanos(), 0);
    }

    private final class VirtualHost implements Host {
        private final Bytes address;
        private int nextPort = FIRST_FREE_PORT;

        VirtualHost(Bytes address) {
            this.address = address;
        }

        @Override
        public Duration now() {
            return now;
        }

        @Override
        public Cancellable after(Duration delay, Runnable action) {
            return schedule(delay, action);
        }

        @Override
        public <T> void offload(Supplier<T> work, Consumer<T> whenDone) {
            schedule(LATENCY, () -> whenDone.accept(work.get()));
        }

        @Override
        public ListeningSocket listen(Endpoint local, Supplier<LinkHandler> handlers) throws IOException {
            Endpoint bound = new Endpoint(address, local.port() == 0 ? nextPort++ : local.port());
            if (listeners.putIfAbsent(bound, handlers) != null) {
                throw new BindException("Address already in use");
            }
            return new ListeningSocket(bound, () -> listeners.remove(bound));
        }

        @Override
        public UdpBinding bind(Endpoint local, BiConsumer<Endpoint, Bytes> receiver) throws IOException {
            Endpoint bound = new Endpoint(address, local.port() == 0 ? nextPort++ : local.port());
            if (udpReceivers.putIfAbsent(bound, receiver) != null) {
                throw new BindException("Address already in use");
            }
            return new UdpBinding(
                    bound,
                    (to, bytes) -> {
                        traffic.datagram(bound, to, bytes, moment());
                        schedule(
                                LATENCY,
                                () -> udpReceivers
                                        .getOrDefault(to, (from, lost) -> {})
                                        .accept(bound, bytes));
                    },
                    () -> udpReceivers.remove(bound));
        }

        @Override
        public void connect(Endpoint remote, LinkHandler handler) {
            Endpoint local = new Endpoint(address, nextPort++);
            schedule(LATENCY, () -> {
                Supplier<LinkHandler> handlers = listeners.get(remote);
                if (handlers == null) {
                    handler.ended(SocketErrors.REFUSED);
                } else {
                    open(new Connection(connectionCount++, local, remote, true), handler, handlers.get());
                }
            });
        }
    }

    private void open(Connection connection, LinkHandler initiator, LinkHandler listener) {
        Map<Side, VirtualLink> ends = new EnumMap<>(Side.class);
        traffic.opened(connection, moment());
        for (Side side : Side.values()) {
            ends.put(side, new VirtualLink(connection, side, side.pick(initiator, listener), ends));
        }
        ends.values().forEach(end -> end.handler.opened(end));
    }

    private final class VirtualLink implements Link {
        private final Connection connection;
        private final Side side;
        private final LinkHandler handler;
        private final Map<Side, VirtualLink> ends;
        private boolean closed;

        VirtualLink(Connection connection, Side side, LinkHandler handler, Map<Side, VirtualLink> ends) {
            this.connection = connection;
            this.side = side;
            this.handler = handler;
            this.ends = ends;
        }

        @Override
        public Endpoint local() {
            return connection.endpoint(side);
        }

        @Override
        public Endpoint remote() {
            return connection.endpoint(side.other());
        }

        @Override
        public void send(Bytes bytes) {
            if (!closed) {
                traffic.bytes(connection, side, bytes, moment());
                notifyOtherEnd(other -> other.received(bytes));
            }
        }

        @Override
        public void setReading(boolean reading) {
            // Virtual senders are the project's own, and need no holding back.
        }

        @Override
        public void close() {
            if (!closed) {
                closed = true;
                traffic.closed(connection, side, false, moment());
                notifyOtherEnd(other -> other.ended("it closed the connection"));
                if (other().closed) {
                    traffic.ended(connection, moment());
                }
            }
        }

        private VirtualLink other() {
            return requireNonNull(ends.get(side.other()));
        }

        private void notifyOtherEnd(Consumer<LinkHandler> event) {
            schedule(LATENCY, () -> {
                if (!other().closed) {
                    event.accept(other().handler);
                }
            });
        }
    }
}
