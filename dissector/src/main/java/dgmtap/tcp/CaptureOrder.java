package dgmtap.tcp;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import dgmtap.stream.StreamListener;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;

/**
 * Puts the events of all connections back into the order of their packets.
 *
 * <p>A {@link Reassembler} holds a connection back while it waits for missing bytes. If the others went on meanwhile,
 * checks would see effects before their causes. So while any connection waits, all events wait here, for a limited
 * time.
 */
public final class CaptureOrder implements StreamListener {
    /** Longer than a reassembler waits for bytes that were acknowledged. */
    private static final long MAX_WAIT_NANOS = Duration.ofMillis(1500).toNanos();

    private static final long MAX_WAITING_BYTES = 8 << 20;
    /** An estimate of the memory that a waiting event takes, apart from its bytes. */
    private static final int BOOKKEEPING_BYTES = 200;

    private final StreamListener listener;
    private final Queue<Event> waiting =
            new PriorityQueue<>(Comparator.comparingLong(Event::position).thenComparingLong(Event::serialNumber));
    /** The position of each connection's latest waiting event, so that a connection's own order never changes. */
    private final Map<Long, Long> positions = new HashMap<>();

    private long eventCount;
    private long waitingByteCount;
    private boolean isHolding;

    /** A waiting event. Its position is that of the packet with which it is delivered. */
    private record Event(long position, long serialNumber, long nanos, int weight, Runnable delivery) {}

    public CaptureOrder(StreamListener listener) {
        this.listener = listener;
    }

    /**
     * Delivers the events that need not wait any longer. Call it after each packet.
     *
     * @param nanos the time stamp of the latest packet
     * @param isAnyConnectionWaiting whether the reassembler may still deliver events of earlier packets
     */
    public void advance(long nanos, boolean isAnyConnectionWaiting) {
        isHolding = isAnyConnectionWaiting;
        while (!waiting.isEmpty() && (!isHolding || Math.abs(nanos - waiting.element().nanos) > MAX_WAIT_NANOS)) {
            deliverFirst();
        }
        if (!isHolding && !positions.isEmpty()) {
            positions.clear();
        }
    }

    @Override
    public void opened(Connection connection, Moment moment) {
        pass(connection, moment, 0, () -> listener.opened(connection, moment));
    }

    @Override
    public void bytes(Connection connection, Side sender, Bytes bytes, Moment moment) {
        if (isHolding) {
            Bytes copy = bytes.compact();
            pass(connection, moment, copy.size(), () -> listener.bytes(connection, sender, copy, moment));
        } else {
            listener.bytes(connection, sender, bytes, moment);
        }
    }

    @Override
    public void altered(Connection connection, Side sender, Alteration alteration, Moment moment) {
        int byteCount = 2 * alteration.description().length();
        pass(connection, moment, byteCount, () -> listener.altered(connection, sender, alteration, moment));
    }

    @Override
    public void gap(Connection connection, Side sender, long byteCount, Moment moment) {
        pass(connection, moment, 0, () -> listener.gap(connection, sender, byteCount, moment));
    }

    @Override
    public void closed(Connection connection, Side sender, boolean reset, Moment moment) {
        pass(connection, moment, 0, () -> listener.closed(connection, sender, reset, moment));
    }

    @Override
    public void ended(Connection connection, Moment moment) {
        pass(connection, moment, 0, () -> listener.ended(connection, moment));
        positions.remove(connection.number());
    }

    @Override
    public void datagram(Endpoint source, Endpoint destination, Bytes bytes, Moment moment) {
        if (isHolding) {
            Bytes copy = bytes.compact();
            hold(moment.position(), moment, copy.size(), () -> listener.datagram(source, destination, copy, moment));
        } else {
            listener.datagram(source, destination, bytes, moment);
        }
    }

    @Override
    public void datagramGap(Route route, long byteCount, Moment moment) {
        if (isHolding) {
            hold(moment.position(), moment, 0, () -> listener.datagramGap(route, byteCount, moment));
        } else {
            listener.datagramGap(route, byteCount, moment);
        }
    }

    @Override
    public void alteredDatagram(Route route, Bytes bytes, Alteration alteration, Moment moment) {
        if (isHolding) {
            Bytes copy = bytes.compact();
            int byteCount = copy.size() + 2 * alteration.description().length();
            hold(moment.position(), moment, byteCount, () -> listener.alteredDatagram(route, copy, alteration, moment));
        } else {
            listener.alteredDatagram(route, bytes, alteration, moment);
        }
    }

    private void pass(Connection connection, Moment moment, int byteCount, Runnable delivery) {
        if (isHolding) {
            hold(positions.merge(connection.number(), moment.position(), Math::max), moment, byteCount, delivery);
        } else {
            delivery.run();
        }
    }

    private void hold(long position, Moment moment, int byteCount, Runnable delivery) {
        Event event = new Event(position, eventCount++, moment.nanos(), byteCount + BOOKKEEPING_BYTES, delivery);
        waiting.add(event);
        waitingByteCount += event.weight;
        while (waitingByteCount > MAX_WAITING_BYTES) {
            deliverFirst();
        }
    }

    private void deliverFirst() {
        Event event = waiting.remove();
        waitingByteCount -= event.weight;
        event.delivery.run();
    }
}
