package dgmtap.reference.dgmt.probe;

import dgmtap.probe.Outcome;
import java.util.function.Supplier;

/** Ends a case that does not pass. */
final class Verdict extends RuntimeException {
    final Outcome outcome;
    final String expected;
    final String found;

    Verdict(Outcome outcome, String expected, String found) {
        super("expected " + expected + ", found " + found, null, false, false);
        this.outcome = outcome;
        this.expected = expected;
        this.found = found;
    }

    static void require(boolean holds, String expected, String found) {
        if (!holds) {
            throw new Verdict(Outcome.FAILED, expected, found);
        }
    }

    static void requireEqual(String what, Object expected, Object found) {
        require(expected.equals(found), what + " " + expected, what + " " + found);
    }

    /** For what the specification leaves open: a failure in here is a warning. */
    static void advise(Runnable checks) {
        try {
            checks.run();
        } catch (Verdict verdict) {
            throw verdict.outcome == Outcome.FAILED
                    ? new Verdict(Outcome.WARNING, verdict.expected, verdict.found)
                    : verdict;
        }
    }

    /** For what other cases are about: a failure in here only keeps this one from running. */
    static <T> T given(Supplier<T> preparation) {
        try {
            return preparation.get();
        } catch (Verdict verdict) {
            throw verdict.outcome == Outcome.NOT_RUN
                    ? verdict
                    : unknown("it needs " + verdict.expected + ", and found " + verdict.found);
        }
    }

    static Verdict unknown(String reason) {
        return new Verdict(Outcome.NOT_RUN, "", reason);
    }
}
