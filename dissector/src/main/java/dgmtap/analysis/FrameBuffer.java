package dgmtap.analysis;

import dgmtap.framing.FrameSplitter;
import dgmtap.bytes.ByteQueue;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Framing;

/** Cuts one direction of a connection into frames, and finds the next frame when the boundaries are lost. */
final class FrameBuffer {
    private final Framing framing;
    private final FrameSplitter splitter;
    private boolean seeking;
    /** What is still to come of a frame that a gap has ruined. */
    private long ruinedByteCount;

    interface Output {
        void accept(FrameEvent.Kind kind, Bytes bytes);
    }

    FrameBuffer(Framing framing, boolean seeking) {
        this.framing = framing;
        this.splitter = new FrameSplitter(framing);
        this.seeking = seeking;
    }

    void add(Bytes bytes, Output output) {
        int ruined = (int) Math.min(ruinedByteCount, bytes.size());
        ruinedByteCount -= ruined;
        splitter.add(bytes.from(ruined));
        drain(false, output);
    }

    void gap(long byteCount, Output output) {
        drain(true, output);
        long owed = ruinedByteCount;
        if (splitter.pendingByteCount() > 0) {
            owed = splitter.nextFrameSize() - (long) splitter.pendingByteCount();
        }
        // A gap inside one frame leaves the next boundary known.
        seeking |= byteCount > owed;
        ruinedByteCount = Math.max(0, owed - byteCount);
        splitter.skip(splitter.pendingByteCount());
    }

    int trim() {
        return splitter.trim();
    }

    /** Drops the start of a frame, and passes over the rest when it comes. Returns how many bytes it has dropped. */
    int abandon(Output output) {
        drain(true, output);
        int byteCount = splitter.pendingByteCount();
        gap(0, output);
        return byteCount;
    }

    /** No more bytes will come: an incomplete frame is given out as {@code leftover}. */
    void finish(FrameEvent.Kind leftover, Output output) {
        drain(true, output);
        if (splitter.pendingByteCount() > 0) {
            output.accept(leftover, splitter.take(splitter.pendingByteCount()));
        }
    }

    private void drain(boolean noMoreComing, Output output) {
        while (splitter.pendingByteCount() > 0 && (!seeking || seek(noMoreComing))) {
            int size = splitter.nextFrameSize();
            if (size == Framing.CORRUPT) {
                output.accept(FrameEvent.Kind.JUNK, splitter.take(firstCandidate(framing, splitter.pending(), 1, false)));
                seeking = true;
            } else if (size == Framing.INCOMPLETE || size > splitter.pendingByteCount()) {
                return;
            } else {
                output.accept(FrameEvent.Kind.FRAME, splitter.take(size));
            }
        }
    }

    private boolean seek(boolean noMoreComing) {
        splitter.skip(firstCandidate(framing, splitter.pending(), 0, noMoreComing));
        seeking = splitter.pendingByteCount() == 0 || framing.resumes(splitter.pending()) != Framing.Match.YES;
        return !seeking;
    }

    /** The first offset at which a frame begins or, unless {@code certain}, may yet turn out to; else the end. */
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
