package dgmtap.tcp;

import dgmtap.packet.TcpSegment;
import dgmtap.stream.Alteration;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One direction of a connection. Positions are sequence numbers widened to 64 bits, so that they do not wrap. */
final class Flow {
    /** A segment further than this from the stream belongs to another connection between the same ports. */
    private static final long MAX_DISTANCE = 1 << 26;

    private static final int BOOKKEEPING_BYTES = 400;

    private final TreeMap<Long, Held> held = new TreeMap<>();
    private long heldByteCount;
    private boolean located;
    private boolean anchored;
    private boolean finished;
    private long next;
    private long acknowledged;
    private @Nullable Integer initialSequence;

    /**
     * A segment that waits for its turn.
     *
     * @param follows how far its sender had heard the other direction
     */
    record Held(long start, TcpSegment segment, long follows) {
        long capturedEnd() {
            return start + segment.payload().size();
        }

        long end() {
            return capturedEnd() + segment.missingByteCount();
        }

        private long weight() {
            Alteration alteration = segment.alteration();
            long commentByteCount =
                    alteration == null ? 0 : 2L * alteration.description().length();
            return segment.payload().size() + commentByteCount + BOOKKEEPING_BYTES;
        }

        /** Of two segments that start together, the one that brings more is kept. */
        private boolean improvesOn(Held other) {
            return capturedEnd() != other.capturedEnd()
                    ? capturedEnd() > other.capturedEnd()
                    : segment.has(TcpSegment.FIN) && !other.segment.has(TcpSegment.FIN);
        }
    }

    long position(int sequence) {
        if (!located) {
            located = true;
            next = Integer.toUnsignedLong(sequence);
            acknowledged = next;
        }
        return next + (sequence - (int) next);
    }

    boolean isNear(int sequence) {
        return !located || Math.abs((long) (sequence - (int) next)) <= MAX_DISTANCE;
    }

    /** Whether a SYN with this number can be the one that opened this flow. */
    boolean opensWith(int sequence) {
        if (initialSequence != null) {
            return initialSequence == sequence;
        }
        // Captured late, a SYN lies at most a first window before the data.
        int ahead = (int) next - sequence;
        return !located || (ahead >= 0 && ahead <= 65_536);
    }

    void open(int sequence) {
        initialSequence = sequence;
        if (!anchored) {
            next = position(sequence + 1);
            anchored = true;
        }
    }

    void acknowledge(long position) {
        acknowledged = Math.max(acknowledged, position);
    }

    void hold(Held segment) {
        if (!anchored) {
            next = Math.min(next, segment.start);
        }
        boolean isNews = segment.end() > next || (segment.end() == next && segment.segment.has(TcpSegment.FIN));
        Held rival = held.get(segment.start);
        if (isNews && !finished && (rival == null || segment.improvesOn(rival))) {
            held.put(segment.start, segment);
            heldByteCount += segment.weight() - (rival == null ? 0 : rival.weight());
        }
    }

    /** If a segment still waits at this position, lets go of the rest of its packet, which no limit counts. */
    void compact(long start) {
        held.computeIfPresent(start, (any, waiting) -> new Held(start, waiting.segment.compact(), waiting.follows));
    }

    @Nullable
    Held first() {
        return held.isEmpty() ? null : held.firstEntry().getValue();
    }

    void release(Held segment) {
        held.remove(segment.start);
        heldByteCount -= segment.weight();
        advanceTo(segment.end());
        if (segment.segment.has(TcpSegment.FIN)) {
            finished = true;
            held.clear();
            heldByteCount = 0;
        }
    }

    void advanceTo(long position) {
        anchored = true;
        next = Math.max(next, position);
    }

    /** Whether everything before this position has been delivered or given up. */
    boolean hasReached(long position) {
        return finished || next >= position;
    }

    /** Without a SYN, the first segment seen is known to be the first only once it is acknowledged. */
    boolean knowsItsStart() {
        return anchored || acknowledged > next;
    }

    /** How many bytes are missing before the first held segment, or else before the last acknowledgement. */
    long holeByteCount() {
        Held first = first();
        return finished ? 0 : Math.max(0, (first == null ? acknowledged : first.start) - next);
    }

    /** The receiver has the missing bytes, so no retransmission will bring them. */
    boolean hasAcknowledgedHole() {
        return holeByteCount() > 0 && acknowledged > next;
    }

    long next() {
        return next;
    }

    boolean isAnchored() {
        return anchored;
    }

    boolean isFinished() {
        return finished;
    }

    long heldByteCount() {
        return heldByteCount;
    }
}
