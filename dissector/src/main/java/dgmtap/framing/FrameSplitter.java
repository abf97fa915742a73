package dgmtap.framing;

import dgmtap.bytes.ByteQueue;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.Framing;
import dgmtap.stream.Side;
import org.jspecify.annotations.Nullable;

/**
 * Buffers one direction of a connection, and returns its frames as they become complete. It is not thread-safe.
 *
 * <pre>
 * add([ frame 1 ][ fra)    next() = [ frame 1 ]    next() = null    pending() = [ fra
 * add(me 2 ][ fr)          next() = [ frame 2 ]    next() = null    pending() = [ fr
 * </pre>
 *
 * <p>The caller decides what to do about bytes that start no frame: see {@link #isCorrupt}.
 */
public final class FrameSplitter {
    private final Framing framing;
    private final ConnectionPhase phase;
    private final Side sender;
    private final ByteQueue buffer = new ByteQueue();

    /** What is known about the size of the first frame, for a {@link PhasedFraming}; null if it is not begun. */
    private @Nullable PendingFrame first;

    /** Splits a stream whose framing has no phases. */
    public FrameSplitter(Framing framing) {
        this(framing, new ConnectionPhase(framing, true), Side.INITIATOR);
    }

    /** Splits what one side sends. Each frame that it gives out may switch the phase. */
    public FrameSplitter(Framing framing, ConnectionPhase phase, Side sender) {
        this.framing = framing;
        this.phase = phase;
        this.sender = sender;
    }

    public void add(Bytes bytes) {
        buffer.add(bytes);
    }

    /** Removes and returns the first frame. Null if it is not whole yet, or if the pending bytes start no frame. */
    public @Nullable Bytes next() {
        int size = nextFrameSize();
        return size > 0 && size <= buffer.size() ? takeFrame(size) : null;
    }

    /** Removes and returns the first frame, whose size the caller has found. */
    public Bytes takeFrame(int size) {
        Bytes frame = take(size);
        if (framing instanceof PhasedFraming phased) {
            phase.switchTo(phased.phaseAfter(phase.name(), sender, frame));
        }
        return frame;
    }

    /** The phase in which the next frame is cut. */
    public String phase() {
        return phase.name();
    }

    /**
     * The size of the first frame, which may not be whole yet; or {@link Framing#INCOMPLETE} or {@link
     * Framing#CORRUPT}.
     */
    public int nextFrameSize() {
        if (buffer.size() == 0) {
            return Framing.INCOMPLETE;
        }
        if (!(framing instanceof PhasedFraming phased)) {
            return framing.frameSize(buffer.view());
        }
        if (first == null || !first.phase().equals(phase.name())) {
            first = new PendingFrame(phased, phase.name(), sender);
        }
        return first.size(buffer.view());
    }

    /** Whether the pending bytes start no frame. {@link #next} returns null until they are taken or skipped. */
    public boolean isCorrupt() {
        return nextFrameSize() == Framing.CORRUPT;
    }

    /** The bytes that have been added and not yet given out. */
    public Bytes pending() {
        return buffer.view();
    }

    public int pendingByteCount() {
        return buffer.size();
    }

    /** Removes and returns the first pending bytes, whether or not they are a frame. */
    public Bytes take(int byteCount) {
        first = null;
        return buffer.take(byteCount);
    }

    /** Removes the first pending bytes. */
    public void skip(int byteCount) {
        first = byteCount == 0 ? first : null;
        buffer.skip(byteCount);
    }

    /** Frees room that is mostly unused, and returns how many bytes of memory the buffer still takes. */
    public int trim() {
        return buffer.trim();
    }
}
