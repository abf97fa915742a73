package dgmtap.framing;

import dgmtap.bytes.ByteQueue;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.Framing;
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
    private final ByteQueue buffer = new ByteQueue();

    public FrameSplitter(Framing framing) {
        this.framing = framing;
    }

    public void add(Bytes bytes) {
        buffer.add(bytes);
    }

    /** Removes and returns the first frame. Null if it is not whole yet, or if the pending bytes start no frame. */
    public @Nullable Bytes next() {
        int size = nextFrameSize();
        return size > 0 && size <= buffer.size() ? buffer.take(size) : null;
    }

    /**
     * The size of the first frame, which may not be whole yet; or {@link Framing#INCOMPLETE} or {@link
     * Framing#CORRUPT}.
     */
    public int nextFrameSize() {
        return buffer.size() == 0 ? Framing.INCOMPLETE : framing.frameSize(buffer.view());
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
        return buffer.take(byteCount);
    }

    /** Removes the first pending bytes. */
    public void skip(int byteCount) {
        buffer.skip(byteCount);
    }

    /** Frees room that is mostly unused, and returns how many bytes of memory the buffer still takes. */
    public int trim() {
        return buffer.trim();
    }
}
