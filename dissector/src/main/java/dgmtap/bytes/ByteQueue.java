package dgmtap.bytes;

import java.util.Objects;

/**
 * A first-in, first-out buffer of bytes. Adding and removing take amortised constant time per byte. It is not
 * thread-safe.
 */
public final class ByteQueue {
    private static final byte[] NONE = new byte[0];

    // Bytes below `end` are never overwritten, because views that were handed out share this array.
    private byte[] array = NONE;
    private int start;
    private int end;

    /** Appends a copy of the bytes. */
    public void add(Bytes bytes) {
        if (array.length - end < bytes.size()) {
            byte[] larger = new byte[2 * size() + bytes.size()];
            view().copyTo(larger, 0);
            end = size();
            start = 0;
            array = larger;
        }
        bytes.copyTo(array, end);
        end += bytes.size();
    }

    /** Returns how many bytes are in the queue. */
    public int size() {
        return end - start;
    }

    /** Shrinks the buffer if less than a quarter of it is in use, and returns its capacity in bytes. */
    public int trim() {
        if (size() < array.length / 4) {
            array = view().toArray();
            start = 0;
            end = array.length;
        }
        return array.length;
    }

    /**
     * Returns the queued bytes without copying or removing them. Later changes to the queue do not affect the result.
     */
    public Bytes view() {
        return Bytes.wrap(array).slice(start, end);
    }

    /**
     * Removes and returns the first {@code byteCount} bytes.
     *
     * @throws IndexOutOfBoundsException if there are fewer
     */
    public Bytes take(int byteCount) {
        Bytes taken = view().slice(0, byteCount).compact();
        skip(byteCount);
        return taken;
    }

    /**
     * Removes the first {@code byteCount} bytes.
     *
     * @throws IndexOutOfBoundsException if there are fewer
     */
    public void skip(int byteCount) {
        start += Objects.checkIndex(byteCount, size() + 1);
        if (start == end) {
            array = NONE;
            start = 0;
            end = 0;
        }
    }
}
