package dgmtap.journal;

import java.util.Arrays;
import java.util.Objects;

/**
 * Positions in ascending order, indexed by row. A position keeps its row when older ones are evicted, so the first row
 * need not be 0. Callers hold the journal's monitor.
 */
public final class PositionList {
    private long[] values = new long[16];
    private int size;
    private long evictedCount;

    PositionList() {}

    void add(long position) {
        if (size == values.length) {
            values = Arrays.copyOf(values, size + size / 2);
        }
        values[size++] = position;
    }

    void evictBefore(long position) {
        int count = (int) (rowFrom(position) - evictedCount);
        System.arraycopy(values, count, values, 0, size - count);
        size -= count;
        evictedCount += count;
    }

    void replaceFirst(long position) {
        values[0] = position;
    }

    public long firstRow() {
        return evictedCount;
    }

    /** Returns the row after the last. */
    public long endRow() {
        return evictedCount + size;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    /**
     * Returns the position in a row.
     *
     * @throws IndexOutOfBoundsException if the row has been evicted or does not exist yet
     */
    public long get(long row) {
        return values[Objects.checkIndex((int) (row - evictedCount), size)];
    }

    /** Returns the first row at or after a position; {@link #endRow} if there is none. */
    public long rowFrom(long position) {
        int found = Arrays.binarySearch(values, 0, size, position);
        return evictedCount + (found >= 0 ? found : -found - 1);
    }

    /** Returns the last row at or before a position; {@link #firstRow} if there is none. */
    public long rowUpTo(long position) {
        return Math.max(evictedCount, rowFrom(position + 1) - 1);
    }
}
