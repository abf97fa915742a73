package dgmtap.tcp;

import dgmtap.bytes.Bytes;
import dgmtap.packet.TcpSegment;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import dgmtap.stream.StreamListener;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Puts the segments of one connection in order. A segment is delivered after the bytes before it, and also after the
 * bytes that it acknowledges. Otherwise a reply could overtake a request that the capture lost or recorded late.
 *
 * <p>Parameters named {@code now} are nanoseconds on the reassembler's {@link dgmtap.stream.CaptureClock}.
 */
final class TcpConnection {
    /** How long to wait for acknowledged bytes to appear in the capture. */
    private static final long REORDERING_NANOS = Duration.ofSeconds(1).toNanos();
    /** How long to wait for unacknowledged bytes to be retransmitted. */
    private static final long RETRANSMISSION_NANOS = Duration.ofSeconds(30).toNanos();

    private static final long NOT_WAITING = Long.MAX_VALUE;

    private final Connection connection;
    private final Paths paths;
    private final StreamListener listener;
    private final HalfConnection fromInitiator = new HalfConnection();
    private final HalfConnection fromAcceptor = new HalfConnection();
    private Moment latest;
    private long waitingSince = NOT_WAITING;
    private @Nullable TcpSegment reset;
    private boolean ended;

    TcpConnection(long number, TcpSegment first, StreamListener listener) {
        boolean openingSeen = first.has(TcpSegment.SYN);
        boolean fromInitiatorSide = openingSeen
                ? !first.has(TcpSegment.ACK)
                : first.source().port() >= first.destination().port();
        int tunnel = Paths.tunnels(first.path());
        this.connection = fromInitiatorSide
                ? new Connection(number, first.source(), first.destination(), openingSeen, tunnel)
                : new Connection(number, first.destination(), first.source(), openingSeen, tunnel);
        this.paths = new Paths(first.path());
        this.listener = listener;
        this.latest = first.moment();
        listener.opened(connection, latest);
    }

    /** Whether a segment between the same endpoints belongs to this connection, rather than to a later one. */
    boolean owns(TcpSegment segment) {
        Side side = sender(segment);
        if (segment.has(TcpSegment.SYN)) {
            // A SYN that was refused is often sent again, unchanged, and then accepted.
            boolean wasRefused = reset != null && !fromAcceptor.isStartFixed();
            return !wasRefused && flow(side).opensWith(segment.sequence());
        }
        return segment.has(TcpSegment.RST) || flow(side).isNear(segment.sequence());
    }

    /** Whether a segment came through the same tunnels and tags as its direction of this connection. */
    boolean hasPathOf(TcpSegment segment) {
        return paths.has(sender(segment), segment.path());
    }

    /** Whether the sender of a segment has sent on this connection before. */
    boolean hasHeardSenderOf(TcpSegment segment) {
        return paths.hasSent(sender(segment));
    }

    /**
     * Whether a segment belongs to this connection although it came by another path. That happens when the directions
     * have different keys or labels, when a route changes, and when a packet is seen inside and outside a tunnel.
     */
    boolean ownsOnOtherPath(TcpSegment segment) {
        Side side = sender(segment);
        if (!owns(segment) || !flow(side).isWithinWindow(segment.sequence())) {
            return false;
        } else if (segment.has(TcpSegment.ACK)) {
            return flow(side.other()).isWithinWindow(segment.acknowledgement());
        }
        return !segment.has(TcpSegment.SYN) || !paths.isInOtherTunnel(side, segment.path());
    }

    void accept(TcpSegment segment, long now) {
        if (ended) {
            return;
        }
        latest = segment.moment();
        paths.add(sender(segment), segment.path());
        if (segment.has(TcpSegment.RST)) {
            // Data may still be in flight in the other direction, so the reset is reported only after a timeout.
            reset = reset == null ? segment : reset;
        } else {
            store(segment);
        }
        deliver(now);
        HalfConnection flow = flow(sender(segment));
        if (flow.heldByteCount() > 0) {
            flow.compact(startOf(segment, flow));
        }
        if (segment.alteration() != null && segment.payload().isEmpty() && !ended) {
            listener.altered(connection, sender(segment), segment.alteration(), latest);
        }
    }

    private void store(TcpSegment segment) {
        HalfConnection flow = flow(sender(segment));
        HalfConnection reverse = flow(sender(segment).other());
        boolean opens = segment.has(TcpSegment.SYN);
        if (opens) {
            flow.open(segment.sequence());
        }
        long ackPosition = Long.MIN_VALUE;
        if (segment.has(TcpSegment.ACK) && reverse.isNear(segment.acknowledgement())) {
            ackPosition = reverse.position(segment.acknowledgement());
            reverse.acknowledge(ackPosition);
            if (opens && reverse.first() == null && !reverse.isStartFixed()) {
                reverse.advanceTo(ackPosition);
            }
        }
        if (segment.has(TcpSegment.FIN) || segment.payload().size() + segment.missingByteCount() > 0) {
            flow.hold(new HalfConnection.HeldSegment(startOf(segment, flow), segment, ackPosition));
        }
    }

    private static long startOf(TcpSegment segment, HalfConnection flow) {
        return flow.position(segment.sequence() + (segment.has(TcpSegment.SYN) ? 1 : 0));
    }

    private void deliver(long now) {
        boolean progressed = false;
        while (deliverNext(Side.INITIATOR) || deliverNext(Side.ACCEPTOR)) {
            progressed = true;
        }
        if (!isStalled() && reset == null) {
            waitingSince = NOT_WAITING;
        } else if (progressed || waitingSince == NOT_WAITING) {
            waitingSince = now;
        }
        if (fromInitiator.isFinished() && fromAcceptor.isFinished()) {
            end(latest);
        }
    }

    private boolean deliverNext(Side side) {
        HalfConnection flow = flow(side);
        HalfConnection.HeldSegment first = flow.first();
        if (first == null
                || !flow.canDeliver()
                || !flow.hasReached(first.start())
                || !flow(side.other()).hasReached(first.ackPosition())) {
            return false;
        }
        emit(side, first);
        return true;
    }

    private void emit(Side side, HalfConnection.HeldSegment held) {
        HalfConnection flow = flow(side);
        TcpSegment segment = held.segment();
        if (held.capturedEnd() > flow.next()) {
            Bytes newBytes = segment.payload().from((int) (flow.next() - held.start()));
            if (segment.alteration() != null) {
                listener.altered(connection, side, segment.alteration(), segment.moment());
            }
            listener.bytes(connection, side, newBytes, segment.moment());
        }
        long cut = held.end() - Math.max(flow.next(), held.capturedEnd());
        if (cut > 0) {
            listener.gap(connection, side, cut, segment.moment());
        }
        flow.release(held);
        if (segment.has(TcpSegment.FIN)) {
            listener.closed(connection, side, false, segment.moment());
        }
    }

    private boolean isStalled() {
        return heldByteCount() > 0 || fromInitiator.holeByteCount() > 0 || fromAcceptor.holeByteCount() > 0;
    }

    /** Whether a timeout is running, for missing bytes or after a reset. */
    boolean isWaiting() {
        return !ended && waitingSince != NOT_WAITING;
    }

    /** Returns the time after which {@link #expire} must be called. It is valid only while {@link #isWaiting}. */
    long deadline() {
        return waitingSince + timeoutNanos();
    }

    private long timeoutNanos() {
        return awaitsRetransmission() ? RETRANSMISSION_NANOS : REORDERING_NANOS;
    }

    /** Reports the holes that have timed out as gaps, and ends a connection whose reset has timed out. */
    void expire(long now) {
        long since = waitingSince;
        while (isWaiting() && now - since > timeoutNanos()) {
            if (reset != null) {
                end(latest);
            } else {
                // The next hole's timeout counts from when the segment behind it was captured, not from now.
                skipOldestHole(now);
                since = now - latest.nanos() + oldestHeld().nanos();
            }
        }
    }

    private Moment oldestHeld() {
        HalfConnection.HeldSegment first = flow(earlierSide()).first();
        return first == null ? latest : first.segment().moment();
    }

    private boolean awaitsRetransmission() {
        return reset == null
                && !fromInitiator.hasAcknowledgedHole()
                && !fromAcceptor.hasAcknowledgedHole()
                && (hasKnownHole(fromInitiator) || hasKnownHole(fromAcceptor));
    }

    private static boolean hasKnownHole(HalfConnection flow) {
        return flow.isStartFixed() && flow.holeByteCount() > 0;
    }

    /** Stops waiting for the oldest missing bytes, and delivers the segments that were held behind them. */
    void skipOldestHole(long now) {
        Side side = earlierSide();
        HalfConnection.HeldSegment first = flow(side).first();
        HalfConnection reverse = flow(side.other());
        if (first == null) {
            skipHole(fromInitiator.holeByteCount() > 0 ? Side.INITIATOR : Side.ACCEPTOR, Long.MAX_VALUE, latest);
        } else if (flow(side).holeByteCount() > 0) {
            skipHole(side, Long.MAX_VALUE, first.segment().moment());
        } else if (!reverse.hasReached(first.ackPosition()) && reverse.holeByteCount() > 0) {
            skipHole(
                    side.other(),
                    first.ackPosition() - reverse.next(),
                    first.segment().moment());
        } else {
            emit(side, first);
        }
        deliver(now);
    }

    /** The side whose first held segment was sent first, as far as acknowledgements and capture order tell. */
    private Side earlierSide() {
        HalfConnection.HeldSegment a = fromInitiator.first();
        HalfConnection.HeldSegment b = fromAcceptor.first();
        if (a == null || b == null) {
            return a == null ? Side.ACCEPTOR : Side.INITIATOR;
        }
        boolean aAcksB = a.ackPosition() > b.start();
        boolean bAcksA = b.ackPosition() > a.start();
        boolean aIsEarlier = aAcksB == bAcksA
                ? a.segment().moment().position() < b.segment().moment().position()
                : bAcksA;
        return aIsEarlier ? Side.INITIATOR : Side.ACCEPTOR;
    }

    private void skipHole(Side side, long maxByteCount, Moment moment) {
        HalfConnection flow = flow(side);
        long byteCount = Math.min(flow.holeByteCount(), maxByteCount);
        // Bytes that were sent before the capture began are not a gap.
        if (flow.isStartFixed() || flow.first() == null) {
            listener.gap(connection, side, byteCount, moment);
        }
        flow.advanceTo(flow.next() + byteCount);
    }

    /** Delivers all held segments, with gaps for the holes, and ends the connection. Further calls do nothing. */
    void end(Moment moment) {
        while (!ended && isStalled()) {
            skipOldestHole(0);
        }
        if (!ended) {
            ended = true;
            if (reset != null) {
                listener.closed(connection, sender(reset), true, reset.moment());
            }
            listener.ended(connection, reset == null ? moment : reset.moment());
        }
    }

    long number() {
        return connection.number();
    }

    Moment latest() {
        return latest;
    }

    long heldByteCount() {
        return fromInitiator.heldByteCount() + fromAcceptor.heldByteCount();
    }

    private Side sender(TcpSegment segment) {
        return segment.source().equals(connection.initiator()) ? Side.INITIATOR : Side.ACCEPTOR;
    }

    private HalfConnection flow(Side side) {
        return side.pick(fromInitiator, fromAcceptor);
    }
}
