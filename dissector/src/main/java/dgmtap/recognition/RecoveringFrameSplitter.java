package dgmtap.recognition;

import dgmtap.bytes.Bytes;
import dgmtap.framing.BoundarySearch;
import dgmtap.framing.ConnectionPhase;
import dgmtap.framing.FrameCutter;
import dgmtap.framing.FrameCutter.Flow;
import dgmtap.framing.FrameSplitter;
import dgmtap.framing.PhasedFraming;
import dgmtap.framing.SlipTolerant;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Framing;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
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
 * <p>If the protocol has a {@link FrameCutter}, that decides where frames and corrupt bytes end. Otherwise, if it has a
 * {@link PhasedFraming}, a {@link BoundarySearch} takes the place of {@link Framing#resumes}.
 */
final class RecoveringFrameSplitter {
    private final Framing framing;
    private final @Nullable FrameCutter cutter;
    private final @Nullable BoundarySearch search;
    private final ConnectionPhase phase;
    private final FrameSplitter splitter;
    private final Output output;
    private final ArrivalTimes arrivals = new ArrivalTimes();
    private long addedByteCount;
    /** The offset in the stream at which the latest segment began. */
    private long segmentStart;
    /** Whether the next frame boundary is unknown. */
    private boolean isSearching;
    /** How many bytes are still to come of a frame that lost a part to a gap. They are discarded. */
    private long bytesToDiscard;
    /** Corrupt bytes are reported once, however many segments they fill. */
    private boolean isInJunk;
    /** When the last bytes arrived, if some are left undecided and there has been no pause since. */
    private @Nullable Moment waitingSince;

    /** Receives whole frames, and the bytes that are not part of one. */
    interface Output {
        void accept(FrameEvent.Kind kind, Bytes bytes, String phase, Moment moment);
    }

    /** {@code isSearching} is true for a stream that was not captured from its first byte. */
    RecoveringFrameSplitter(Protocol protocol, ConnectionPhase phase, Side sender, boolean isSearching, Output output) {
        this.framing = protocol.framing();
        this.cutter = protocol instanceof SlipTolerant tolerant ? tolerant.newCutter(sender) : null;
        this.search = cutter == null && framing instanceof PhasedFraming phased
                ? new BoundarySearch(phased, phase, sender)
                : null;
        this.phase = phase;
        this.splitter = new FrameSplitter(framing, phase, sender);
        this.isSearching = isSearching;
        this.output = output;
    }

    void add(Bytes bytes, Moment moment) {
        int discarded = (int) Math.min(bytesToDiscard, bytes.size());
        bytesToDiscard -= discarded;
        splitter.add(bytes.from(discarded));
        addedByteCount += bytes.size() - discarded;
        segmentStart = addedByteCount - (bytes.size() - discarded);
        if (search != null && isSearching) {
            search.segment(segmentStart, addedByteCount);
        }
        drain(Flow.RUNNING, false, moment);
        boolean isUndecided = isSearching ? search != null : cutter != null;
        if (isUndecided && splitter.pendingByteCount() > 0) {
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

    /** The other side has switched the phase, in which the pending bytes may be whole frames. */
    void phaseSwitched(Moment moment) {
        drain(Flow.RUNNING, false, moment);
    }

    /** Takes note of missing bytes, and discards the frame that they interrupt. */
    void gap(long byteCount, Moment moment) {
        drain(Flow.PAUSED, true, moment);
        long restOfFrame = bytesToDiscard;
        if (search != null) {
            search.restart();
        }
        if (splitter.pendingByteCount() > 0 && !(isSearching && search != null)) {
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
        int bookkeeping = arrivals.heldByteCount() + (search == null ? 0 : search.heldByteCount());
        return splitter.trim() + (splitter.pendingByteCount() > 0 ? bookkeeping : 0);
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
        Bytes rest = splitter.take(splitter.pendingByteCount());
        if (search != null) {
            search.restart();
        }
        // What a search has left is not known to be the start of a frame.
        if (!rest.isEmpty() && !isSearching) {
            output.accept(leftover, rest, phase.name(), moment);
        }
    }

    private void drain(Flow flow, boolean noMoreComing, Moment now) {
        waitingSince = null;
        while (hasBytesToDecode() && (!isSearching || findBoundary(flow, noMoreComing, now))) {
            int size = cutter == null ? splitter.nextFrameSize() : cutter.cut(splitter.pending(), flow);
            if (size == Framing.CORRUPT) {
                skipJunk(now);
            } else if (size == Framing.INCOMPLETE || size > splitter.pendingByteCount()) {
                return;
            } else {
                isInJunk = false;
                String before = phase.name();
                emit(FrameEvent.Kind.FRAME, splitter.takeFrame(size), before, now);
            }
        }
    }

    private boolean hasBytesToDecode() {
        if (phase.isOpaque()) {
            splitter.skip(splitter.pendingByteCount());
        }
        return splitter.pendingByteCount() > 0;
    }

    private void skipJunk(Moment now) {
        if (search != null) {
            Bytes junk = splitter.pending()
                    .first(search.corruptSize(splitter.pending()))
                    .compact();
            // The next frame may begin within the bytes that are reported, but not where they still looked like a
            // frame.
            splitter.skip(junk.size() > BoundarySearch.MIN_JUNK_BYTES ? junk.size() / 2 : 1);
            emit(FrameEvent.Kind.JUNK, junk, phase.name(), now);
            search.segment(segmentStart, addedByteCount);
            isSearching = true;
        } else if (cutter == null) {
            emitJunk(firstCandidate(framing, splitter.pending(), 1, false), now);
            isSearching = true;
        } else if (isInJunk) {
            splitter.skip(cutter.junkSize(splitter.pending()));
        } else {
            emitJunk(cutter.junkSize(splitter.pending()), now);
            isInJunk = true;
        }
    }

    private void emitJunk(int size, Moment now) {
        emit(FrameEvent.Kind.JUNK, splitter.take(size), phase.name(), now);
    }

    private void emit(FrameEvent.Kind kind, Bytes bytes, String inPhase, Moment now) {
        output.accept(kind, bytes, inPhase, arrivals.take(pendingOffset(), now));
    }

    private long pendingOffset() {
        return addedByteCount - splitter.pendingByteCount();
    }

    /** Skips the bytes that cannot start a frame, and returns whether a boundary has been found. */
    private boolean findBoundary(Flow flow, boolean noMoreComing, Moment now) {
        if (search != null) {
            BoundarySearch.Result result = search.find(splitter.pending(), pendingOffset(), flow == Flow.RUNNING);
            splitter.skip(result.skippedByteCount());
            arrivals.take(pendingOffset(), now);
            isSearching = !result.isFound();
            return result.isFound();
        }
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
