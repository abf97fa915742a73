package dgmtap.finding;

/** Worst first. */
public enum Severity {
    /** The traffic breaks the protocol, and the capture proves it. */
    ERROR,
    /** It departs from the specification but can still be understood, or the capture has a fault. */
    WARNING,
    /** Worth knowing, and nobody's fault. */
    NOTE;

    public boolean isAtLeast(Severity threshold) {
        return compareTo(threshold) <= 0;
    }
}
