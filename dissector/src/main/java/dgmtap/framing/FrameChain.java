package dgmtap.framing;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Framing;
import java.util.ArrayList;
import java.util.List;

/**
 * A place at which a frame may begin, and the exact frames that follow each other from there. Offsets count from the
 * start of the stream.
 */
final class FrameChain {
    /** This many exact frames in a row confirm a chain, even if the last does not end where a segment does. */
    private static final int FRAMES_TO_CONFIRM = 4;
    /** Within a segment, a frame is believed once random bytes would fit it and those before it one time in 2^20. */
    private static final int BITS_TO_BELIEVE = 20;
    /** How many bytes at the start of a frame are tested for the bits that the protocol fixes. */
    private static final int TESTED_BYTES = 16;

    final boolean isAtSegmentStart;
    private final BoundarySearch search;
    private final List<Link> frames = new ArrayList<>(0);
    /** Where the next frame begins, and in which phase. */
    private Link next;
    /** How far the stream must have come before the next frame is worth another look. */
    private long neededEnd;

    /** The start of a frame, and the phase in which it is read. */
    record Link(long offset, String phase) {}

    enum State {
        WAITING,
        REFUTED,
        CONFIRMED
    }

    FrameChain(BoundarySearch search, long start, String phase, boolean isAtSegmentStart) {
        this.search = search;
        this.next = new Link(start, phase);
        this.isAtSegmentStart = isAtSegmentStart;
    }

    /** Returns the first frame that is not ruled out. Once the chain is confirmed, decoding may begin there. */
    Link first() {
        return frames.isEmpty() ? next : frames.get(0);
    }

    long neededEnd() {
        return neededEnd;
    }

    /** Follows the chain through the bytes that have arrived. */
    State extend() {
        while (!isLongEnough()) {
            Bytes rest = search.bytesFrom(next.offset);
            if (rest.isEmpty() || next.offset + rest.size() < neededEnd) {
                return State.WAITING;
            }
            int size = search.sizeOf(next.phase, rest);
            neededEnd = next.offset + (size == Framing.INCOMPLETE ? rest.size() + 1 : size);
            if (size == Framing.CORRUPT || neededEnd - first().offset > BoundarySearch.MAX_WINDOW_BYTES) {
                return State.REFUTED;
            } else if (size == Framing.INCOMPLETE || size > rest.size()) {
                return State.WAITING;
            }
            Bytes frame = rest.first(size);
            // Payloads are full of zeros, so a frame of nothing else proves nothing.
            if (frame.isAllZero() || !search.isExact(next.phase, frame)) {
                return State.REFUTED;
            }
            frames.add(next);
            next = new Link(neededEnd, search.phaseAfter(next.phase, frame));
        }
        return beginsWrite() || dropDoubtfulFrames() ? State.CONFIRMED : State.REFUTED;
    }

    /** Whether a sender's write seems to begin with the first frame. If bytes come singly, the edges say nothing. */
    private boolean beginsWrite() {
        long second = first().offset + 1;
        return isAtSegmentStart && (second == next.offset || !search.isSegmentEdge(second));
    }

    private boolean isLongEnough() {
        return frames.size() == FRAMES_TO_CONFIRM || (!frames.isEmpty() && search.isSegmentEdge(next.offset));
    }

    /**
     * Among a thousand offsets, one may well look like a short header whose size happens to end at a true boundary. The
     * true frames after it do not prove it. So this drops the first frames until the evidence is enough, and returns
     * whether any is left.
     */
    private boolean dropDoubtfulFrames() {
        int missingBits = BITS_TO_BELIEVE;
        while (!frames.isEmpty()) {
            Link start = frames.get(0);
            long end = frames.size() > 1 ? frames.get(1).offset : next.offset;
            Bytes frame = search.bytesFrom(start.offset).first((int) (end - start.offset));
            missingBits -= countFixedBits(start.phase, frame, missingBits);
            if (missingBits == 0) {
                return true;
            }
            frames.remove(0);
        }
        return false;
    }

    /** Counts, up to {@code enough}, the bits that cannot be flipped without changing its size or spoiling it. */
    private int countFixedBits(String phase, Bytes frame, int enough) {
        byte[] bytes = frame.toArray();
        int count = 0;
        for (int bit = 0; bit < Byte.SIZE * Math.min(bytes.length, TESTED_BYTES) && count < enough; bit++) {
            byte original = bytes[bit / Byte.SIZE];
            bytes[bit / Byte.SIZE] = (byte) (original ^ (1 << (bit % Byte.SIZE)));
            Bytes flipped = Bytes.wrap(bytes);
            count += search.sizeOf(phase, flipped) == bytes.length && search.isExact(phase, flipped) ? 0 : 1;
            bytes[bit / Byte.SIZE] = original;
        }
        return count;
    }
}
