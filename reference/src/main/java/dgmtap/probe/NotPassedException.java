package dgmtap.probe;

/** Ends the script of a case with any outcome but {@link Outcome#PASSED}. It has no stack trace. */
public final class NotPassedException extends RuntimeException {
    private final Outcome outcome;
    private final String expected;
    private final String found;

    NotPassedException(Outcome outcome, String expected, String found) {
        super("expected " + expected + ", found " + found, null, false, false);
        this.outcome = outcome;
        this.expected = expected;
        this.found = found;
    }

    /** The program broke the specification. The report shows the texts after the words "expected" and "found". */
    public static NotPassedException failed(String expected, String found) {
        return new NotPassedException(Outcome.FAILED, expected, found);
    }

    /** The program stopped answering. The report shows the texts as it does for {@link #failed}. */
    public static NotPassedException crashed(String expected, String found) {
        return new NotPassedException(Outcome.CRASHED, expected, found);
    }

    /** The case cannot tell whether the program keeps the rule. */
    public static NotPassedException notRun(String reason) {
        return new NotPassedException(Outcome.NOT_RUN, "", reason);
    }

    Outcome outcome() {
        return outcome;
    }

    String expected() {
        return expected;
    }

    /** Returns what happened instead of what was expected, or why the case cannot run. */
    public String found() {
        return found;
    }
}
