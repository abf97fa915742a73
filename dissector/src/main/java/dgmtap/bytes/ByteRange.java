package dgmtap.bytes;

/** The bytes from {@code start} up to, but not including, {@code end}. */
public record ByteRange(int start, int end) {
    public ByteRange {
        if (start < 0 || end < start) {
            throw new IllegalArgumentException("no range runs from byte " + start + " to byte " + end);
        }
    }

    public int byteCount() {
        return end - start;
    }

    public ByteRange shift(int byteCount) {
        return new ByteRange(start + byteCount, end + byteCount);
    }

    /** As people count: {@code 7} or {@code 7-10}, both ends included. */
    @Override
    public String toString() {
        return byteCount() <= 1 ? Integer.toString(start) : start + "-" + (end - 1);
    }
}
