package dgmtap.journal;

import java.util.Arrays;
import java.util.Objects;

/** Ascending positions. Each keeps its row number when older ones are forgotten. */
public final class Positions {
    private long[] values = new long[16];
    private int size;
    private long forgottenCount;

    Positions() {}

    void add(long position) {
        if (size == values.length) {
            values = Arrays.copyOf(values, size + size / 2);
        }
        values[size++] = position;
    }

    void forgetBefore(long position) {
        int count = (int) (rowFrom(position) - forgottenCount);
        System.arraycopy(values, count, values, 0, size - count);
        size -= count;
        forgottenCount += count;
    }

    void replaceFirst(long position) {
        values[0] = position;
    }

    public long firstRow() {
        return forgottenCount;
    }

    public long endRow() {
        return forgottenCount + size;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    public long get(long row) {
        return values[Objects.checkIndex((int) (row - forgottenCount), size)];
    }

    /** The first row at or after a position; {@link #endRow} if there is none. */
    public long rowFrom(long position) {
        int found = Arrays.binarySearch(values, 0, size, position);
        return forgottenCount + (found >= 0 ? found : -found - 1);
    }

    /** The last row at or before a position, or else the first. */
    public long rowUpTo(long position) {
        return Math.max(forgottenCount, rowFrom(position + 1) - 1);
    }
}
