package dgmtap.recognition;

import dgmtap.stream.Moment;
import java.util.ArrayDeque;
import java.util.Deque;

/** When the buffered bytes of one direction arrived, so that a frame that had to wait keeps its own packet and time. */
final class ArrivalTimes {
    /** Beyond this many, the latest segments count as one. */
    private static final int MAX_SEGMENTS = 256;

    private static final int BYTES_PER_SEGMENT = 64;

    private final Deque<Segment> segments = new ArrayDeque<>(0);

    private record Segment(long end, Moment moment) {}

    /** Notes that the stream had reached the offset {@code end} at this moment. */
    void add(long end, Moment moment) {
        if (segments.size() == MAX_SEGMENTS) {
            segments.removeLast();
        }
        segments.add(new Segment(end, moment));
    }

    /** Returns when the stream reached an offset, or {@code now} if that was not noted. Forgets all before it. */
    Moment take(long end, Moment now) {
        while (!segments.isEmpty() && segments.getFirst().end < end) {
            segments.removeFirst();
        }
        if (segments.isEmpty()) {
            return now;
        }
        return (segments.getFirst().end == end ? segments.removeFirst() : segments.getFirst()).moment;
    }

    /** Returns an estimate of the memory that it takes. */
    int heldByteCount() {
        return segments.size() * BYTES_PER_SEGMENT;
    }
}
