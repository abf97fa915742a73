package dgmtap.analysis;

import dgmtap.bytes.Bytes;
import dgmtap.framing.FrameSplitter;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Framing;

/**
 * A {@link FrameSplitter} that recovers from gaps and corrupt bytes, by searching for the next frame boundary.
 *
 * <pre>
 * gap inside a frame:   [ fra ..gap.. me 1 ][ frame 2 ]    frame 1's size shows where frame 2 begins
 * gap over a boundary:  [ fra ..gap.. me 2 ][ frame 3 ]    Framing.resumes is tried at each offset
 * corrupt bytes:        [ frame 1 ] xxxxxxx [ frame 2 ]    reported as JUNK, then the same search
 * </pre>
 */
final class RecoveringFrameSplitter {
    private final Framing framing;
    private final FrameSplitter splitter;
    /** Whether the next frame boundary is unknown. */
    private boolean isSearching;
    /** How many bytes are still to come of a frame that lost a part to a gap. They are discarded. */
    private long bytesToDiscard;

    /** Receives whole frames, and the bytes that are not part of one. */
    interface Output {
        void accept(FrameEvent.Kind kind, Bytes bytes);
    }

    /** {@code isSearching} is true for a stream that was not captured from its first byte. */
    RecoveringFrameSplitter(Framing framing, boolean isSearching) {
        this.framing = framing;
        this.splitter = new FrameSplitter(framing);
        this.isSearching = isSearching;
    }

    void add(Bytes bytes, Output output) {
        int discarded = (int) Math.min(bytesToDiscard, bytes.size());
        bytesToDiscard -= discarded;
        splitter.add(bytes.from(discarded));
        drain(false, output);
    }

    /** Takes note of missing bytes, and discards the frame that they interrupt. */
    void gap(long byteCount, Output output) {
        drain(true, output);
        long restOfFrame = bytesToDiscard;
        if (splitter.pendingByteCount() > 0) {
            restOfFrame = splitter.nextFrameSize() - (long) splitter.pendingByteCount();
        }
        // If the gap ends within the current frame, the next boundary is still known.
        isSearching |= byteCount > restOfFrame;
        bytesToDiscard = Math.max(0, restOfFrame - byteCount);
        splitter.skip(splitter.pendingByteCount());
    }

    /** Frees unused buffer space, and returns how many bytes of memory are still held. */
    int trim() {
        return splitter.trim();
    }

    /** Discards the incomplete frame, including the part still to come. Returns how many buffered bytes that frees. */
    int abandon(Output output) {
        drain(true, output);
        int byteCount = splitter.pendingByteCount();
        gap(0, output);
        return byteCount;
    }

    /** Ends the stream. An incomplete frame is passed to the output with the kind {@code leftover}. */
    void finish(FrameEvent.Kind leftover, Output output) {
        drain(true, output);
        if (splitter.pendingByteCount() > 0) {
            output.accept(leftover, splitter.take(splitter.pendingByteCount()));
        }
    }

    private void drain(boolean noMoreComing, Output output) {
        while (splitter.pendingByteCount() > 0 && (!isSearching || findBoundary(noMoreComing))) {
            int size = splitter.nextFrameSize();
            if (size == Framing.CORRUPT) {
                output.accept(
                        FrameEvent.Kind.JUNK, splitter.take(firstCandidate(framing, splitter.pending(), 1, false)));
                isSearching = true;
            } else if (size == Framing.INCOMPLETE || size > splitter.pendingByteCount()) {
                return;
            } else {
                output.accept(FrameEvent.Kind.FRAME, splitter.take(size));
            }
        }
    }

    /** Skips the bytes that cannot start a frame, and returns whether a boundary has been found. */
    private boolean findBoundary(boolean noMoreComing) {
        splitter.skip(firstCandidate(framing, splitter.pending(), 0, noMoreComing));
        isSearching = splitter.pendingByteCount() == 0 || framing.resumes(splitter.pending()) != Framing.Match.YES;
        return !isSearching;
    }

    /**
     * Returns the first offset from {@code start} at which a frame may begin, or the size of the bytes if there is
     * none.
     *
     * @param certain whether to pass over offsets that need more bytes to decide
     */
    static int firstCandidate(Framing framing, Bytes bytes, int start, boolean certain) {
        for (int offset = start; offset < bytes.size(); offset++) {
            Framing.Match match = framing.resumes(bytes.from(offset));
            if (match == Framing.Match.YES || (match == Framing.Match.NEEDS_MORE && !certain)) {
                return offset;
            }
        }
        return bytes.size();
    }
}
