package dgmtap.ksy.parse;

import dgmtap.ksy.tree.Attribute;
import org.jspecify.annotations.Nullable;

/** Says why, and where, data could not be parsed. It has no stack trace, so it is cheap. */
public final class Mismatch extends RuntimeException {
    public enum Kind {
        /** More bytes are needed, and may still come. */
        INCOMPLETE,
        /** The data ends too early. */
        TRUNCATED,
        /** A read goes beyond the end of a substream. */
        OVERRUN,
        /** The data cannot be what is described, as with a negative size or broken compression. */
        MALFORMED,
        /** A value fails {@code valid} or {@code contents}. */
        INVALID,
        /** An expression has no value, as with a division by zero or an absent field. */
        UNDEFINED,
        /** One of the {@link Limits} is reached. */
        LIMIT
    }

    private final Kind kind;
    private final String problem;
    private long needed;
    private String expected = "";
    private String found = "";
    private transient @Nullable Struct struct;
    private transient @Nullable Attribute attribute;
    private int index = -1;
    private int start = -1;
    private int end = -1;

    Mismatch(Kind kind, String problem) {
        super(null, null, false, false);
        this.kind = kind;
        this.problem = problem;
    }

    static Mismatch undefined(String problem) {
        return new Mismatch(Kind.UNDEFINED, problem);
    }

    static Mismatch invalid(String expected, String found) {
        Mismatch mismatch = new Mismatch(Kind.INVALID, "expected " + expected + ", found " + found);
        mismatch.expected = expected;
        mismatch.found = found;
        return mismatch;
    }

    Mismatch needing(long length) {
        needed = length;
        return this;
    }

    /** Sets the range, unless a deeper and so more exact one is known. */
    Mismatch over(long startBit, long endBit) {
        if (start < 0) {
            start = (int) (startBit / Byte.SIZE);
            end = Math.max(start, ByteStream.bytesFor(endBit));
        }
        return this;
    }

    /** Sets the place in the tree, unless a deeper one is known. The index is -1 outside a repetition. */
    Mismatch in(Struct owner, Attribute failed, int item) {
        if (struct == null) {
            struct = owner;
            attribute = failed;
            index = item;
        }
        return this;
    }

    public Kind kind() {
        return kind;
    }

    /** For {@code INCOMPLETE} and {@code TRUNCATED}, the least length of the whole data with which parsing goes on. */
    public long needed() {
        return needed;
    }

    /** For {@code INVALID}, what is demanded, such as "at most 5". */
    public String expected() {
        return expected;
    }

    /** For {@code INVALID}, the value as text. */
    public String found() {
        return found;
    }

    public @Nullable Attribute attribute() {
        return attribute;
    }

    /** Returns the way from the root to the attribute, such as {@code records[2].name}, or "" if there is none. */
    public String path() {
        return struct == null || attribute == null ? "" : struct.pathTo(attribute, index);
    }

    /** Returns the offset in the outer data at which the attribute starts. */
    public int start() {
        return Math.max(start, 0);
    }

    public int end() {
        return Math.max(end, 0);
    }

    /** Returns the problem, without its place. */
    @Override
    public String getMessage() {
        return problem;
    }
}
