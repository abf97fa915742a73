package dgmtap.clock;

/** A time in which no packet was captured. It begins at {@code from} and lasts {@code nanos}. */
public record Silence(long from, long nanos) {
    /** Whether keep-alives would commonly have ended it. */
    public boolean isLong() {
        return nanos >= Continuation.LONG_SILENCE_NANOS;
    }

    /** Returns how much of it has passed at this time. */
    public long passedAt(long time) {
        return Math.max(0, Math.min(nanos, time - from));
    }
}
