package dgmtap.ksy.parse;

import dgmtap.text.Words;

/** Counts what a parse uses against its {@link Limits}. */
final class Budget {
    private final Limits limits;
    private long allowedSteps;
    private long steps;
    private long bytes;
    private int depth;

    Budget(Limits limits) {
        this.limits = limits;
    }

    void allowFor(int dataSize) {
        allowedSteps = limits.steps() + (long) Limits.STEPS_PER_BYTE * dataSize;
    }

    /** Goes deeper. Unless this throws, the caller must {@link #leave}. */
    void enter(int levels) {
        step(1);
        if (depth + levels > limits.depth()) {
            throw new Mismatch(Mismatch.Kind.LIMIT, "the limit on nesting is reached");
        }
        depth += levels;
    }

    void leave(int levels) {
        depth -= levels;
    }

    void step(long count) {
        steps += count;
        if (steps > allowedSteps) {
            throw reached(allowedSteps, "step", "");
        }
    }

    /** Counts the work of going through so many bytes or characters. */
    void scan(long length) {
        step(length / Long.BYTES);
    }

    long allocatedBytes() {
        return bytes;
    }

    void allocate(long size) {
        if (size > limits.bytes() - bytes) {
            throw reached(limits.bytes(), "byte", " of memory");
        }
        bytes += size;
    }

    /** This is apart from the methods that count, to keep them small enough for the compiler to inline. */
    private static Mismatch reached(long limit, String unit, String of) {
        return new Mismatch(Mismatch.Kind.LIMIT, "the limit of " + Words.count(limit, unit) + of + " is reached");
    }
}
