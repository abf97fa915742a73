package dgmtap.tcp;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.bounded.LruMap;
import dgmtap.packet.TcpSegment;
import dgmtap.stream.CaptureClock;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.stream.StreamListener;
import java.time.Duration;
import java.util.Comparator;
import java.util.function.ObjLongConsumer;

/**
 * Reassembles the TCP connections of a capture into stream events. It limits the number of connections, and the bytes
 * that are held behind holes. It is not thread-safe, and calls its listener on the thread that feeds it.
 */
public final class Reassembler {
    static final int MAX_CONNECTIONS = 65_536;
    static final long MAX_HELD_BYTES_PER_CONNECTION = 8 << 20;
    private static final int MAX_CONNECTIONS_WITH_EQUAL_ENDS = 256;
    private static final long MAX_HELD_BYTES = 64 << 20;
    private static final long EXPIRY_INTERVAL_NANOS = Duration.ofMillis(100).toNanos();

    private final StreamListener listener;
    private final ObjLongConsumer<Moment> owners;
    private final CaptureClock clock = new CaptureClock();
    /** Connections stay here after they end, so that a late retransmission does not open a new one. */
    private final LruMap<Key, TcpConnection> connections =
            new LruMap<>(LruMap.Order.ACCESS, MAX_CONNECTIONS, (key, evicted) -> end(evicted));

    private final WaitingConnections waiting = new WaitingConnections();
    private long connectionCount;
    private long heldByteCount;
    private long lastExpiry;

    /**
     * Keys are comparable, so that the table stays fast when senders make their hashes collide.
     *
     * @param ends the lower endpoint first
     * @param index counts the connections that have these endpoints in different tunnels or VLANs
     */
    private record Key(Route ends, int index) implements Comparable<Key> {
        private static final Comparator<Key> ORDER =
                Comparator.comparing(Key::ends).thenComparingInt(Key::index);

        @Override
        public int compareTo(Key other) {
            return ORDER.compare(this, other);
        }
    }

    public Reassembler(StreamListener listener) {
        this(listener, (packet, connection) -> {});
    }

    /** {@code owners} is told the number of the connection that each segment belongs to. */
    public Reassembler(StreamListener listener, ObjLongConsumer<Moment> owners) {
        this.owners = owners;
        this.listener = listener;
    }

    /** Takes the next segment, in capture order. */
    public void accept(TcpSegment segment) {
        advance(segment.moment());
        if (segment.source().equals(segment.destination())) {
            return;
        }
        TcpConnection connection = connectionOf(segment);
        owners.accept(segment.moment(), connection.number());
        update(connection, () -> connection.accept(segment, clock.nanos()));
        while (connection.heldByteCount() > MAX_HELD_BYTES_PER_CONNECTION) {
            update(connection, () -> connection.skipOldestHole(clock.nanos()));
        }
        while (heldByteCount > MAX_HELD_BYTES) {
            TcpConnection oldest = waiting.oldest();
            update(oldest, () -> oldest.skipOldestHole(clock.nanos()));
        }
    }

    /** Advances the clock, so that holes that have timed out are reported as gaps. */
    public void advance(Moment moment) {
        clock.advance(moment.nanos());
        if (!waiting.isEmpty() && clock.nanos() - lastExpiry >= EXPIRY_INTERVAL_NANOS) {
            lastExpiry = clock.nanos();
            for (TcpConnection connection : waiting.overdueAt(clock.nanos())) {
                update(connection, () -> connection.expire(clock.nanos()));
            }
        }
    }

    /** Whether some connection waits for missing bytes, so that events of earlier packets may still follow. */
    public boolean isWaiting() {
        return !waiting.isEmpty();
    }

    /** Ends every connection. {@code moment} is that of the capture's last packet. */
    public void finish(Moment moment) {
        // Deliver held bytes first: they may be the evidence that another connection's last messages need.
        for (TcpConnection connection : waiting.all()) {
            connection.end(moment);
        }
        connections.values().forEach(connection -> connection.end(moment));
    }

    /** Ends the connections between two endpoints, because the capture shows no more of them. */
    public void end(Route route, Moment moment) {
        Route ends = route.source().compareTo(route.destination()) < 0 ? route : route.reversed();
        for (int index = 0; index < MAX_CONNECTIONS_WITH_EQUAL_ENDS; index++) {
            TcpConnection connection = connections.get(new Key(ends, index));
            if (connection != null) {
                update(connection, () -> connection.end(moment));
            }
        }
    }

    /** Forgets the connections that {@link #finish} has ended, so that no later segment is taken for a repeat. */
    public void forgetAll() {
        waiting.all().forEach(waiting::update);
        connections.clear();
        heldByteCount = 0;
    }

    private TcpConnection connectionOf(TcpSegment segment) {
        Route route = new Route(segment.source(), segment.destination());
        Route ends = route.source().compareTo(route.destination()) < 0 ? route : route.reversed();
        Key key = new Key(ends, 0);
        TcpConnection known = connections.get(key);
        if (known != null && !(known.hasPathOf(segment) && known.owns(segment))) {
            key = keyAmongPaths(ends, segment);
            known = connections.get(key);
        }
        if (known != null && known.owns(segment)) {
            return known;
        }
        if (known != null) {
            end(requireNonNull(connections.remove(key)));
        } else if (connections.isFull()) {
            // The evicted connection must end before the new one opens.
            connections.evictEldest();
        }
        TcpConnection opened = new TcpConnection(connectionCount++, segment, listener);
        connections.put(key, opened);
        return opened;
    }

    /**
     * Chooses among the connections between two endpoints. In order of preference: one that owns the segment on its own
     * path, one that owns it on another path, one on its path that it replaces, and a key that is not in use.
     */
    private Key keyAmongPaths(Route ends, TcpSegment segment) {
        Key onOtherPath = null;
        Key replaced = null;
        Key key = new Key(ends, 0);
        for (int index = 0; index < MAX_CONNECTIONS_WITH_EQUAL_ENDS; index++) {
            key = new Key(ends, index);
            TcpConnection connection = connections.get(key);
            if (connection == null) {
                break;
            } else if (connection.hasPathOf(segment) && connection.owns(segment)) {
                return key;
            } else if (connection.hasPathOf(segment)) {
                replaced = key;
            } else if (connection.ownsOnOtherPath(segment)
                    && (onOtherPath == null || !connection.hasHeardSenderOf(segment))) {
                onOtherPath = key;
            }
        }
        return onOtherPath != null ? onOtherPath : requireNonNullElse(replaced, key);
    }

    private void end(TcpConnection connection) {
        update(connection, () -> connection.end(connection.latest()));
    }

    /** Runs a change to a connection, and updates the total of held bytes and the timeouts. */
    private void update(TcpConnection connection, Runnable change) {
        long before = connection.heldByteCount();
        change.run();
        heldByteCount += connection.heldByteCount() - before;
        waiting.update(connection);
    }
}
