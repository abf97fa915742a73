package dgmtap.clock;

/**
 * Evidence that two parts belong together, and how their clocks relate.
 *
 * @param aheadNanos how far the clock of {@code to} is ahead of that of {@code from}
 * @param count how many segments both saw; 0 for the other kinds
 */
public record PartRelation(Kind kind, FilePart from, FilePart to, long aheadNanos, int count) {
    /** The kinds of evidence, the strongest first. */
    public enum Kind {
        /** Both parts have the same segments, so two hosts captured them. */
        SHARED_SEGMENTS,
        /** One continues the other, on the same clock. */
        CONTINUED,
        /** One continues the other after a step of the clock, which the senders' own clocks have measured. */
        MEASURED_STEP,
        /** One continues the other after a step of the clock, during which no time is assumed to have passed. */
        ESTIMATED_STEP,
        /** They have different parts of one connection, as the pieces of a ring buffer do when one is missing. */
        SAME_CONNECTION
    }

    /** Whether the two parts are one host's capture, with nothing missing in between. */
    boolean isSeamless() {
        return kind != Kind.SHARED_SEGMENTS && kind != Kind.SAME_CONNECTION;
    }
}
