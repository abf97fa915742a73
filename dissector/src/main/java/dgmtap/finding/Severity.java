package dgmtap.finding;

/** How serious a finding is. The constants are ordered from the most serious to the least. */
public enum Severity {
    /** The traffic breaks the protocol, and the capture proves it. */
    ERROR,
    /** The traffic departs from the specification but can still be understood, or the capture is incomplete. */
    WARNING,
    /** Worth knowing, and nobody's fault. */
    NOTE;

    /** Whether this is as serious as {@code threshold}, or more so. */
    public boolean isAtLeast(Severity threshold) {
        return compareTo(threshold) <= 0;
    }
}
