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
 * Orders the segments of one connection. A segment is delivered when the bytes before it have been, and also the
 * bytes that it acknowledges: otherwise a reply would overtake a request that the capture lost or holds later.
 */
final class TcpConnection {
    /** How long bytes that the receiver already has may take to show up in the capture. */
    private static final long REORDERING_NANOS = Duration.ofSeconds(1).toNanos();
    /** How long bytes that nobody acknowledged may take to be sent again. */
    private static final long RETRANSMISSION_NANOS = Duration.ofSeconds(30).toNanos();

    private static final long NOT_WAITING = Long.MAX_VALUE;

    private final Connection connection;
    private final int vlan;
    private final StreamListener listener;
    private final Flow fromInitiator = new Flow();
    private final Flow fromAcceptor = new Flow();
    private Moment latest;
    private long waitingSince = NOT_WAITING;
    private @Nullable TcpSegment reset;
    private boolean ended;

    TcpConnection(long number, TcpSegment first, StreamListener listener) {
        boolean openingSeen = first.has(TcpSegment.SYN);
        boolean fromInitiatorSide = openingSeen
                ? !first.has(TcpSegment.ACK)
                : first.source().port() >= first.destination().port();
        this.connection = fromInitiatorSide
                ? new Connection(number, first.source(), first.destination(), openingSeen)
                : new Connection(number, first.destination(), first.source(), openingSeen);
        this.vlan = first.vlan();
        this.listener = listener;
        this.latest = first.moment();
        listener.opened(connection, latest);
    }

    /** Whether a segment between the same two ports is this connection's, and not that of a successor. */
    boolean owns(TcpSegment segment) {
        Side side = sender(segment);
        if (segment.has(TcpSegment.SYN)) {
            // A SYN that was refused is often sent again, unchanged, and then accepted.
            boolean wasRefused = reset != null && !fromAcceptor.isAnchored();
            return !wasRefused && flow(side).opensWith(segment.sequence());
        }
        return segment.has(TcpSegment.RST) || flow(side).isNear(segment.sequence());
    }

    void accept(TcpSegment segment, long now) {
        if (ended) {
            return;
        }
        latest = segment.moment();
        if (segment.has(TcpSegment.RST)) {
            // Data may still be under way in the other direction, so the reset waits like a hole.
            reset = reset == null ? segment : reset;
        } else {
            take(segment);
        }
        deliver(now);
        Flow flow = flow(sender(segment));
        if (flow.heldByteCount() > 0) {
            flow.compact(startOf(segment, flow));
        }
        if (segment.alteration() != null && segment.payload().isEmpty() && !ended) {
            listener.altered(connection, sender(segment), segment.alteration(), latest);
        }
    }

    private void take(TcpSegment segment) {
        Flow flow = flow(sender(segment));
        Flow reverse = flow(sender(segment).other());
        boolean opens = segment.has(TcpSegment.SYN);
        if (opens) {
            flow.open(segment.sequence());
        }
        long follows = Long.MIN_VALUE;
        if (segment.has(TcpSegment.ACK) && reverse.isNear(segment.acknowledgement())) {
            follows = reverse.position(segment.acknowledgement());
            reverse.acknowledge(follows);
            if (opens && reverse.first() == null && !reverse.isAnchored()) {
                reverse.advanceTo(follows);
            }
        }
        if (segment.has(TcpSegment.FIN) || segment.payload().size() + segment.missingByteCount() > 0) {
            flow.hold(new Flow.Held(startOf(segment, flow), segment, follows));
        }
    }

    private static long startOf(TcpSegment segment, Flow flow) {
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
        Flow flow = flow(side);
        Flow.Held first = flow.first();
        if (first == null
                || !flow.knowsItsStart()
                || !flow.hasReached(first.start())
                || !flow(side.other()).hasReached(first.follows())) {
            return false;
        }
        emit(side, first);
        return true;
    }

    private void emit(Side side, Flow.Held held) {
        Flow flow = flow(side);
        TcpSegment segment = held.segment();
        if (held.capturedEnd() > flow.next()) {
            Bytes news = segment.payload().from((int) (flow.next() - held.start()));
            if (segment.alteration() != null) {
                listener.altered(connection, side, segment.alteration(), segment.moment());
            }
            listener.bytes(connection, side, news, segment.moment());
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

    boolean isWaiting() {
        return !ended && waitingSince != NOT_WAITING;
    }

    /** While it waits: the time after which {@link #expire} has something to give up. */
    long deadline() {
        return waitingSince + timeoutNanos();
    }

    private long timeoutNanos() {
        return awaitsRetransmission() ? RETRANSMISSION_NANOS : REORDERING_NANOS;
    }

    /** Gives up on what has been missing for too long. */
    void expire(long now) {
        long since = waitingSince;
        while (isWaiting() && now - since > timeoutNanos()) {
            if (reset != null) {
                end(latest);
            } else {
                // Later holes are as old as the segments behind them, not as the moment that they were reached.
                giveUp(now);
                since = now - latest.nanos() + oldestHeld().nanos();
            }
        }
    }

    private Moment oldestHeld() {
        Flow.Held first = flow(earlierSide()).first();
        return first == null ? latest : first.segment().moment();
    }

    private boolean awaitsRetransmission() {
        return reset == null
                && !fromInitiator.hasAcknowledgedHole()
                && !fromAcceptor.hasAcknowledgedHole()
                && (hasKnownHole(fromInitiator) || hasKnownHole(fromAcceptor));
    }

    private static boolean hasKnownHole(Flow flow) {
        return flow.isAnchored() && flow.holeByteCount() > 0;
    }

    /** Moves past the oldest obstacle, and delivers what waited behind it. */
    void giveUp(long now) {
        Side side = earlierSide();
        Flow.Held first = flow(side).first();
        Flow reverse = flow(side.other());
        if (first == null) {
            skipHole(fromInitiator.holeByteCount() > 0 ? Side.INITIATOR : Side.ACCEPTOR, Long.MAX_VALUE, latest);
        } else if (flow(side).holeByteCount() > 0) {
            skipHole(side, Long.MAX_VALUE, first.segment().moment());
        } else if (!reverse.hasReached(first.follows()) && reverse.holeByteCount() > 0) {
            skipHole(
                    side.other(),
                    first.follows() - reverse.next(),
                    first.segment().moment());
        } else {
            emit(side, first);
        }
        deliver(now);
    }

    /** The side whose first held segment was sent first, as far as acknowledgements and capture order tell. */
    private Side earlierSide() {
        Flow.Held a = fromInitiator.first();
        Flow.Held b = fromAcceptor.first();
        if (a == null || b == null) {
            return a == null ? Side.ACCEPTOR : Side.INITIATOR;
        }
        boolean aHeardB = a.follows() > b.start();
        boolean bHeardA = b.follows() > a.start();
        boolean aIsEarlier = aHeardB == bHeardA
                ? a.segment().moment().packet() < b.segment().moment().packet()
                : bHeardA;
        return aIsEarlier ? Side.INITIATOR : Side.ACCEPTOR;
    }

    private void skipHole(Side side, long maxByteCount, Moment moment) {
        Flow flow = flow(side);
        long byteCount = Math.min(flow.holeByteCount(), maxByteCount);
        // What was under way when the capture began is not missing from it.
        if (flow.isAnchored() || flow.first() == null) {
            listener.gap(connection, side, byteCount, moment);
        }
        flow.advanceTo(flow.next() + byteCount);
    }

    /** Delivers all that is held, and ends the connection. */
    void end(Moment moment) {
        while (!ended && isStalled()) {
            giveUp(0);
        }
        if (!ended) {
            ended = true;
            if (reset != null) {
                listener.closed(connection, sender(reset), true, reset.moment());
            }
            listener.ended(connection, reset == null ? moment : reset.moment());
        }
    }

    Moment latest() {
        return latest;
    }

    int vlan() {
        return vlan;
    }

    long heldByteCount() {
        return fromInitiator.heldByteCount() + fromAcceptor.heldByteCount();
    }

    private Side sender(TcpSegment segment) {
        return segment.source().equals(connection.initiator()) ? Side.INITIATOR : Side.ACCEPTOR;
    }

    private Flow flow(Side side) {
        return side.pick(fromInitiator, fromAcceptor);
    }
}
