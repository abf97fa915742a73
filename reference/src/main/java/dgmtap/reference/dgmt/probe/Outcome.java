package dgmtap.reference.dgmt.probe;

public enum Outcome {
    PASSED,
    /** It did something that the specification leaves open, and that other programs may not expect. */
    WARNING,
    FAILED,
    /** It stopped answering during this case. */
    CRASHED,
    /** Something that the case needs did not work, or its effect could not be seen. */
    NOT_RUN;

    public boolean isFailure() {
        return this == FAILED || this == CRASHED;
    }
}
