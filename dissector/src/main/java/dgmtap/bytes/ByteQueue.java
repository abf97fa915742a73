package dgmtap.bytes;

import java.util.Objects;

/** Bytes that arrive at the back and are taken from the front, in amortised constant time per byte. */
public final class ByteQueue {
    private static final byte[] NONE = new byte[0];

    // Bytes below `end` are never overwritten, so that views handed out stay true.
    private byte[] array = NONE;
    private int start;
    private int end;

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

    public int size() {
        return end - start;
    }

    /** Lets go of room that is mostly unused, and returns how much memory is still held. */
    public int trim() {
        if (size() < array.length / 4) {
            array = view().toArray();
            start = 0;
            end = array.length;
        }
        return array.length;
    }

    public Bytes view() {
        return Bytes.wrap(array).slice(start, end);
    }

    public Bytes take(int byteCount) {
        Bytes taken = view().slice(0, byteCount).compact();
        skip(byteCount);
        return taken;
    }

    public void skip(int byteCount) {
        start += Objects.checkIndex(byteCount, size() + 1);
        if (start == end) {
            array = NONE;
            start = 0;
            end = 0;
        }
    }
}
