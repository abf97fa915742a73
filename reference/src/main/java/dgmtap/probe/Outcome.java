package dgmtap.probe;

/** How a case ended. */
public enum Outcome {
    PASSED,
    /** The program did something that the specification leaves open, and that other programs may not expect. */
    WARNING,
    /** The program broke the specification. */
    FAILED,
    /** The program stopped answering during this case. */
    CRASHED,
    /** Something that the case needs did not work, or the case's effect could not be seen. */
    NOT_RUN;

    /** Returns whether this outcome makes the whole run fail. */
    public boolean isFailure() {
        return this == FAILED || this == CRASHED;
    }
}
