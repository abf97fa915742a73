package dgmtap.bytes;

/**
 * A range of byte offsets, counted from 0.
 *
 * @param start the first offset in the range
 * @param end the first offset after the range
 */
public record ByteRange(int start, int end) {
    /**
     * Creates a range, which may be empty.
     *
     * @throws IllegalArgumentException if {@code start} is negative or greater than {@code end}
     */
    public ByteRange {
        if (start < 0 || end < start) {
            throw new IllegalArgumentException("no range runs from byte " + start + " to byte " + end);
        }
    }

    /** Returns how many bytes the range covers. */
    public int byteCount() {
        return end - start;
    }

    /** Returns the range with both ends moved by {@code byteCount}, which may be negative. */
    public ByteRange shift(int byteCount) {
        return new ByteRange(start + byteCount, end + byteCount);
    }

    /** Returns the range as findings show it: {@code 7}, or {@code 7-10} with both ends included. */
    @Override
    public String toString() {
        return byteCount() <= 1 ? Integer.toString(start) : start + "-" + (end - 1);
    }
}
