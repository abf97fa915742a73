package dgmtap.recognition;

import dgmtap.bytes.Bytes;
import dgmtap.framing.FrameCutter;
import dgmtap.framing.FrameCutter.Flow;
import dgmtap.framing.FrameSplitter;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Framing;
import dgmtap.stream.Moment;
import org.jspecify.annotations.Nullable;

/**
 * A {@link FrameSplitter} that recovers from gaps and corrupt bytes, by searching for the next frame boundary.
 *
 * <pre>
 * gap inside a frame:   [ fra ..gap.. me 1 ][ frame 2 ]    frame 1's size shows where frame 2 begins
 * gap over a boundary:  [ fra ..gap.. me 2 ][ frame 3 ]    Framing.resumes is tried at each offset
 * corrupt bytes:        [ frame 1 ] xxxxxxx [ frame 2 ]    reported as JUNK, then the same search
 * </pre>
 *
 * <p>If the protocol has a {@link FrameCutter}, that decides where frames and corrupt bytes end.
 */
final class RecoveringFrameSplitter {
    private final Framing framing;
    private final @Nullable FrameCutter cutter;
    private final FrameSplitter splitter;
    private final Output output;
    private final ArrivalTimes arrivals = new ArrivalTimes();
    private long addedByteCount;
    /** Whether the next frame boundary is unknown. */
    private boolean isSearching;
    /** How many bytes are still to come of a frame that lost a part to a gap. They are discarded. */
    private long bytesToDiscard;
    /** Corrupt bytes are reported once, however many segments they fill. */
    private boolean isInJunk;
    /** When the last bytes arrived, if the cutter has left some undecided and there has been no pause since. */
    private @Nullable Moment waitingSince;

    /** Receives whole frames, and the bytes that are not part of one. */
    interface Output {
        void accept(FrameEvent.Kind kind, Bytes bytes, Moment moment);
    }

    /** {@code isSearching} is true for a stream that was not captured from its first byte. */
    RecoveringFrameSplitter(Framing framing, @Nullable FrameCutter cutter, boolean isSearching, Output output) {
        this.framing = framing;
        this.cutter = cutter;
        this.splitter = new FrameSplitter(framing);
        this.isSearching = isSearching;
        this.output = output;
    }

    void add(Bytes bytes, Moment moment) {
        int discarded = (int) Math.min(bytesToDiscard, bytes.size());
        bytesToDiscard -= discarded;
        splitter.add(bytes.from(discarded));
        addedByteCount += bytes.size() - discarded;
        drain(Flow.RUNNING, false, moment);
        if (cutter != null && !isSearching && splitter.pendingByteCount() > 0) {
            arrivals.add(addedByteCount, moment);
            waitingSince = moment;
        }
    }

    boolean isWaitingForPause() {
        return waitingSince != null;
    }

    /** Settles the frames that were waiting to see what follows them. */
    void pause() {
        if (waitingSince != null) {
            drain(Flow.PAUSED, false, waitingSince);
        }
    }

    /** Takes note of missing bytes, and discards the frame that they interrupt. */
    void gap(long byteCount, Moment moment) {
        drain(Flow.PAUSED, true, moment);
        long restOfFrame = bytesToDiscard;
        if (splitter.pendingByteCount() > 0) {
            restOfFrame = splitter.nextFrameSize() - (long) splitter.pendingByteCount();
        }
        if (cutter != null && cutter.distrustsSizes()) {
            restOfFrame = -1;
        }
        // If the gap ends within the current frame, the next boundary is still known.
        isSearching |= byteCount > restOfFrame;
        bytesToDiscard = Math.max(0, restOfFrame - byteCount);
        splitter.skip(splitter.pendingByteCount());
    }

    /** Frees unused buffer space, and returns how many bytes of memory are still held. */
    int trim() {
        return splitter.trim() + (splitter.pendingByteCount() > 0 ? arrivals.heldByteCount() : 0);
    }

    /** Discards the incomplete frame, including the part still to come. Returns how many buffered bytes that frees. */
    int abandon(Moment moment) {
        drain(Flow.PAUSED, true, moment);
        int byteCount = splitter.pendingByteCount();
        gap(0, moment);
        arrivals.take(addedByteCount, moment);
        return byteCount;
    }

    /** Ends the stream. An incomplete frame is passed to the output with the kind {@code leftover}. */
    void finish(FrameEvent.Kind leftover, Moment moment) {
        drain(Flow.ENDED, true, moment);
        if (splitter.pendingByteCount() > 0) {
            output.accept(leftover, splitter.take(splitter.pendingByteCount()), moment);
        }
    }

    private void drain(Flow flow, boolean noMoreComing, Moment now) {
        waitingSince = null;
        while (splitter.pendingByteCount() > 0 && (!isSearching || findBoundary(noMoreComing))) {
            int size = cutter == null ? splitter.nextFrameSize() : cutter.cut(splitter.pending(), flow);
            if (size == Framing.CORRUPT) {
                skipJunk(now);
            } else if (size == Framing.INCOMPLETE || size > splitter.pendingByteCount()) {
                return;
            } else {
                isInJunk = false;
                emit(FrameEvent.Kind.FRAME, size, now);
            }
        }
    }

    private void skipJunk(Moment now) {
        if (cutter == null) {
            emit(FrameEvent.Kind.JUNK, firstCandidate(framing, splitter.pending(), 1, false), now);
            isSearching = true;
        } else if (isInJunk) {
            splitter.skip(cutter.junkSize(splitter.pending()));
        } else {
            emit(FrameEvent.Kind.JUNK, cutter.junkSize(splitter.pending()), now);
            isInJunk = true;
        }
    }

    private void emit(FrameEvent.Kind kind, int size, Moment now) {
        Bytes bytes = splitter.take(size);
        output.accept(kind, bytes, arrivals.take(addedByteCount - splitter.pendingByteCount(), now));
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
