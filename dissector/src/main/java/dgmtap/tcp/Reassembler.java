package dgmtap.tcp;

import static java.util.Objects.requireNonNull;

import dgmtap.bounded.LruMap;
import dgmtap.packet.TcpSegment;
import dgmtap.stream.CaptureClock;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.stream.StreamListener;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;

/** Sorts segments into connections, and bounds how many connections and held bytes there are. */
public final class Reassembler {
    static final int MAX_CONNECTIONS = 65_536;
    static final long MAX_HELD_BYTES_PER_CONNECTION = 8 << 20;
    private static final long MAX_HELD_BYTES = 64 << 20;
    private static final long EXPIRY_INTERVAL_NANOS = Duration.ofMillis(100).toNanos();

    private final StreamListener listener;
    private final CaptureClock clock = new CaptureClock();
    /** Least recently used first. Ended connections stay for a while, to absorb retransmissions. */
    private final LruMap<Key, TcpConnection> connections = new LruMap<>(LruMap.Order.ACCESS, MAX_CONNECTIONS, (key, evicted) -> end(evicted));

    private final WaitingConnections waiting = new WaitingConnections();
    private long connectionCount;
    private long heldByteCount;
    private long lastExpiry;

    /**
     * The VLAN is part of the key only for a connection that collides with one on another VLAN. Keys are comparable,
     * so that the table stays fast when senders make their hashes collide.
     *
     * @param ends the lower endpoint first
     */
    private record Key(Route ends, int vlan) implements Comparable<Key> {
        static final int ANY_VLAN = -1;
        private static final Comparator<Key> ORDER =
                Comparator.comparing(Key::ends).thenComparingInt(Key::vlan);

        @Override
        public int compareTo(Key other) {
            return ORDER.compare(this, other);
        }
    }

    public Reassembler(StreamListener listener) {
        this.listener = listener;
    }

    public void accept(TcpSegment segment) {
        advance(segment.moment());
        if (segment.source().equals(segment.destination())) {
            return;
        }
        TcpConnection connection = connectionOf(segment);
        update(connection, () -> connection.accept(segment, clock.nanos()));
        while (connection.heldByteCount() > MAX_HELD_BYTES_PER_CONNECTION) {
            update(connection, () -> connection.giveUp(clock.nanos()));
        }
        while (heldByteCount > MAX_HELD_BYTES) {
            TcpConnection oldest = waiting.oldest();
            update(oldest, () -> oldest.giveUp(clock.nanos()));
        }
    }

    /** Lets time pass, so that holes which nothing fills become gaps. */
    public void advance(Moment moment) {
        clock.advance(moment.nanos());
        if (!waiting.isEmpty() && clock.nanos() - lastExpiry >= EXPIRY_INTERVAL_NANOS) {
            lastExpiry = clock.nanos();
            for (TcpConnection connection : waiting.overdueAt(clock.nanos())) {
                update(connection, () -> connection.expire(clock.nanos()));
            }
        }
    }

    /** Ends every connection, at the last packet of the capture. */
    public void finish(Moment moment) {
        // Held bytes go first: they may be the evidence that another connection's last messages need.
        for (TcpConnection connection : waiting.all()) {
            connection.end(moment);
        }
        connections.values().forEach(connection -> connection.end(moment));
    }

    private TcpConnection connectionOf(TcpSegment segment) {
        Route route = new Route(segment.source(), segment.destination());
        Route endpoints = route.source().compareTo(route.destination()) < 0 ? route : route.reversed();
        Key key = new Key(endpoints, Key.ANY_VLAN);
        TcpConnection known = connections.get(key);
        if (known != null && known.vlan() != segment.vlan()) {
            Key onVlan = new Key(endpoints, segment.vlan());
            if (connections.containsKey(onVlan) || !known.owns(segment)) {
                key = onVlan;
                known = connections.get(onVlan);
            }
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

    private void end(TcpConnection connection) {
        update(connection, () -> connection.end(connection.latest()));
    }

    private void update(TcpConnection connection, Runnable change) {
        long before = connection.heldByteCount();
        change.run();
        heldByteCount += connection.heldByteCount() - before;
        waiting.update(connection);
    }
}
