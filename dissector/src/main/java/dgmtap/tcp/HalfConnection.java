package dgmtap.tcp;

import dgmtap.packet.TcpSegment;
import dgmtap.stream.Alteration;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The reassembly state of one direction of a connection. A <em>position</em> is a sequence number extended to 64 bits,
 * so that it does not wrap.
 *
 * <pre>
 * ... delivered ][  hole  ][ held segment ][  hole  ][ held segment ]
 *                ^ next
 * </pre>
 */
final class HalfConnection {
    /** A segment further than this from the stream belongs to another connection between the same ports. */
    private static final long MAX_DISTANCE = 1 << 26;

    private static final long MAX_WINDOW = 1 << 22;

    /** An estimate of the memory that a held segment takes, apart from its payload. */
    private static final int BOOKKEEPING_BYTES = 400;

    private final TreeMap<Long, HeldSegment> held = new TreeMap<>();
    private long heldByteCount;
    /** Whether any sequence number of this direction has been seen. */
    private boolean hasOrigin;
    /** Whether the start of the stream is fixed. Until then, a segment with a lower number moves the start back. */
    private boolean isStartFixed;
    /** Whether the FIN has been delivered. */
    private boolean finished;
    /** The position of the next byte to deliver. */
    private long next;
    /** The highest position that the receiver has acknowledged. */
    private long acknowledged;

    private @Nullable Integer initialSequence;

    /**
     * A segment that cannot be delivered yet.
     *
     * @param start the position of its first payload byte
     * @param ackPosition the position in the opposite direction that it acknowledges
     */
    record HeldSegment(long start, TcpSegment segment, long ackPosition) {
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

        /** Of two segments with the same start, the better one has more bytes, or as many and a FIN. */
        private boolean improvesOn(HeldSegment other) {
            return capturedEnd() != other.capturedEnd()
                    ? capturedEnd() > other.capturedEnd()
                    : segment.has(TcpSegment.FIN) && !other.segment.has(TcpSegment.FIN);
        }
    }

    /** Converts a sequence number to the position nearest to {@link #next}. The first call sets the origin. */
    long position(int sequence) {
        if (!hasOrigin) {
            hasOrigin = true;
            next = Integer.toUnsignedLong(sequence);
            acknowledged = next;
        }
        return next + (sequence - (int) next);
    }

    /** Whether a sequence number is close enough to this stream to belong to it. */
    boolean isNear(int sequence) {
        return !hasOrigin || Math.abs((long) (sequence - (int) next)) <= MAX_DISTANCE;
    }

    /** A stricter {@link #isNear}, for a segment that came by another path than the connection's own. */
    boolean isWithinWindow(int sequence) {
        return !hasOrigin || Math.abs((long) (sequence - (int) next)) <= MAX_WINDOW;
    }

    /** Whether a SYN with this sequence number can be the one that opened this direction. */
    boolean opensWith(int sequence) {
        if (initialSequence != null) {
            return initialSequence == sequence;
        }
        // If data was captured before the SYN, it can be at most one initial window ahead of the SYN.
        int ahead = (int) next - sequence;
        return !hasOrigin || (ahead >= 0 && ahead <= 65_536);
    }

    /** Takes the sequence number of this direction's SYN. */
    void open(int sequence) {
        initialSequence = sequence;
        if (!isStartFixed) {
            next = position(sequence + 1);
            isStartFixed = true;
        }
    }

    void acknowledge(long position) {
        acknowledged = Math.max(acknowledged, position);
    }

    /** Stores a segment until it can be delivered, unless it adds nothing to what is delivered or held. */
    void hold(HeldSegment segment) {
        if (!isStartFixed) {
            next = Math.min(next, segment.start);
        }
        boolean addsData = segment.end() > next || (segment.end() == next && segment.segment.has(TcpSegment.FIN));
        HeldSegment existing = held.get(segment.start);
        if (addsData && !finished && (existing == null || segment.improvesOn(existing))) {
            held.put(segment.start, segment);
            heldByteCount += segment.weight() - (existing == null ? 0 : existing.weight());
        }
    }

    /** Copies the payload of the segment held at this position, so that its packet's other bytes can be freed. */
    void compact(long start) {
        held.computeIfPresent(
                start, (any, waiting) -> new HeldSegment(start, waiting.segment.compact(), waiting.ackPosition));
    }

    /** Returns the held segment with the lowest position, or null if none is held. */
    @Nullable
    HeldSegment first() {
        return held.isEmpty() ? null : held.firstEntry().getValue();
    }

    /** Removes a segment that has been delivered, and moves past it. */
    void release(HeldSegment segment) {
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
        isStartFixed = true;
        next = Math.max(next, position);
    }

    /** Whether everything before this position has been delivered or given up. */
    boolean hasReached(long position) {
        return finished || next >= position;
    }

    /** Whether delivery can begin. Without a SYN, an earlier segment may still turn up until data is acknowledged. */
    boolean canDeliver() {
        return isStartFixed || acknowledged > next;
    }

    /** How many bytes are missing before the first held segment, or else before the last acknowledgement. */
    long holeByteCount() {
        HeldSegment first = first();
        return finished ? 0 : Math.max(0, (first == null ? acknowledged : first.start) - next);
    }

    /** Whether the receiver has acknowledged bytes that the capture lacks, so that they will not be retransmitted. */
    boolean hasAcknowledgedHole() {
        return holeByteCount() > 0 && acknowledged > next;
    }

    long next() {
        return next;
    }

    boolean isStartFixed() {
        return isStartFixed;
    }

    boolean isFinished() {
        return finished;
    }

    long heldByteCount() {
        return heldByteCount;
    }
}
