package dgmtap.ksy.parse;

import dgmtap.bytes.Bytes;
import dgmtap.ksy.tree.Extent;
import dgmtap.text.Words;
import org.jspecify.annotations.Nullable;

/** The value of {@code _io}: bytes, and a position in bits. A read that fails leaves the position as it was. */
public final class ByteStream {
    private final Budget budget;
    private final boolean outer;
    /** Where this stream starts in the outer data, in bits. */
    private final long origin;
    /** Where it ends there, if its bytes do not correspond one by one. Otherwise -1. */
    private final long opaqueEnd;

    private Bytes data;
    private boolean open;
    private long bit;
    /** The last search for a terminator that had to wait: what it looked for, from where, and how far it came. */
    private @Nullable Bytes searchedFor;

    private int searchedFrom;
    private int searchedTo;

    ByteStream(Budget budget) {
        this(budget, Bytes.EMPTY, true, 0, -1);
    }

    private ByteStream(Budget budget, Bytes data, boolean outer, long origin, long opaqueEnd) {
        this.budget = budget;
        this.data = data;
        this.outer = outer;
        this.origin = origin;
        this.opaqueEnd = opaqueEnd;
    }

    static int bytesFor(long bits) {
        return (int) ((bits + Byte.SIZE - 1) >> 3);
    }

    /** Returns a stream of what was just read from {@code startBit} on. It is opaque if that was decompressed. */
    ByteStream substream(Bytes content, long startBit, boolean opaque) {
        budget.allocate(96);
        return new ByteStream(
                budget, content, false, outerStart(startBit), opaque || opaqueEnd >= 0 ? outerEnd(bit) : -1);
    }

    void supply(Bytes all, boolean more) {
        data = all;
        open = more;
    }

    long outerStart(long position) {
        return opaqueEnd >= 0 ? origin : origin + Math.min(position, endBit());
    }

    long outerEnd(long position) {
        return opaqueEnd >= 0 ? opaqueEnd : origin + Math.min(position, endBit());
    }

    long bitPosition() {
        return bit;
    }

    void seekBit(long position) {
        bit = position;
    }

    private long endBit() {
        return (long) data.size() * Byte.SIZE;
    }

    /** Returns the offset of the next whole byte. */
    public long position() {
        return (bit + Byte.SIZE - 1) >> 3;
    }

    /** Returns the number of bytes that are there so far. */
    public int available() {
        return data.size();
    }

    int size() {
        if (open) {
            throw shortOf(data.size() + 1L);
        }
        return data.size();
    }

    boolean atEnd() {
        if (open && bit >= endBit()) {
            throw shortOf(position() + 1);
        }
        return bit >= endBit();
    }

    private Mismatch shortOf(long length) {
        if (open) {
            return new Mismatch(Mismatch.Kind.INCOMPLETE, "more bytes are needed").needing(length);
        }
        long from = Math.min(position(), length - 1);
        return shortage(
                "needs " + Words.count(length - from, "byte") + ", but " + (outer ? "the data" : "its substream")
                        + " has " + Words.number(Math.max(0, data.size() - from)) + " left",
                length);
    }

    private Mismatch shortage(String problem, long length) {
        return new Mismatch(outer ? Mismatch.Kind.TRUNCATED : Mismatch.Kind.OVERRUN, problem)
                .needing(length)
                .over(outerStart(bit), outerEnd(endBit()));
    }

    /** Moves past whole bytes, and returns the offset of the first. */
    private int advance(long count) {
        long start = position();
        if (start + count > data.size()) {
            throw shortOf(start + count);
        }
        bit = (start + count) * Byte.SIZE;
        return (int) start;
    }

    long readInteger(int width, boolean littleEndian) {
        int start = advance(width);
        long value = 0;
        for (int i = 0; i < width; i++) {
            value = value << Byte.SIZE | data.u8(start + (littleEndian ? width - 1 - i : i));
        }
        return value;
    }

    long readBits(int count, boolean littleEndian) {
        if (bit + count > endBit()) {
            throw shortOf((bit + count + Byte.SIZE - 1) >> 3);
        }
        long value = 0;
        for (int done = 0; done < count; ) {
            int used = (int) (bit & 7);
            int taken = Math.min(count - done, Byte.SIZE - used);
            long part =
                    data.u8((int) (bit >> 3)) >> (littleEndian ? used : Byte.SIZE - used - taken) & ((1 << taken) - 1);
            value = littleEndian ? value | part << done : value << taken | part;
            done += taken;
            bit += taken;
        }
        return value;
    }

    Bytes readBytes(long count) {
        int start = advance(count);
        return data.slice(start, start + (int) count);
    }

    Bytes readToEnd() {
        return readBytes(Math.max(0, size() - position()));
    }

    Bytes readUpTo(Extent.Terminator terminator) {
        Bytes end = terminator.bytes();
        int start = advance(0);
        int from = end.equals(searchedFor) && start == searchedFrom ? searchedTo : start;
        int found = find(data, end, from);
        budget.scan((found < 0 ? data.size() : found) - from);
        if (found >= 0) {
            bit = (long) (terminator.consume() ? found + end.size() : found) * Byte.SIZE;
            return data.slice(start, terminator.include() ? found + end.size() : found);
        } else if (open) {
            searchedFor = end;
            searchedFrom = start;
            searchedTo = data.size() - (data.size() - start) % end.size();
            throw shortOf((long) searchedTo + end.size());
        } else if (terminator.required()) {
            throw shortage("the terminator " + Values.show(end) + " is missing", data.size() + 1L);
        }
        return readToEnd();
    }

    /** Finds a terminator at a multiple of its length after {@code from}. Returns -1 if there is none. */
    static int find(Bytes bytes, Bytes terminator, int from) {
        int unit = terminator.size();
        int first = terminator.u8(0);
        for (int at = from; at <= bytes.size() - unit; at += unit) {
            if (bytes.u8(at) == first
                    && (unit == 1 || bytes.slice(at, at + unit).equals(terminator))) {
                return at;
            }
        }
        return -1;
    }
}
