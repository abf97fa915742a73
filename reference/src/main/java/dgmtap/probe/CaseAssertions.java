package dgmtap.probe;

import dgmtap.analysis.Summary;
import dgmtap.finding.Finding;
import dgmtap.finding.FindingText;
import dgmtap.finding.Severity;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The assertions that scripts use. Each ends the case, if it does not hold, with a {@link NotPassedException}. */
public final class CaseAssertions {
    private static final int MAX_SHOWN_FINDINGS = 5;

    private CaseAssertions() {}

    /** Fails the case unless the condition holds. The report shows the texts after "expected" and "found". */
    public static void require(boolean condition, String expected, String found) {
        if (!condition) {
            throw NotPassedException.failed(expected, found);
        }
    }

    /** Fails the case unless the values are equal. The report puts {@code what} before each of them. */
    public static void requireEqual(String what, Object expected, Object found) {
        require(expected.equals(found), what + " " + expected, what + " " + found);
    }

    /**
     * Fails the case if one of the findings is an error, and ends it with a warning if there are only milder ones.
     *
     * @param worstFirst the findings against the program, ordered by severity as in a {@link Summary}
     */
    public static void requireNoFindings(Stream<Summary.FindingGroup> worstFirst) {
        List<Finding> findings = worstFirst.map(Summary.FindingGroup::first).toList();
        if (!findings.isEmpty()) {
            throw new NotPassedException(
                    findings.get(0).severity() == Severity.ERROR ? Outcome.FAILED : Outcome.WARNING,
                    "no findings",
                    findings.stream()
                            .limit(MAX_SHOWN_FINDINGS)
                            .map(each ->
                                    each.code() + " (" + FindingText.location(each) + "): " + FindingText.body(each))
                            .collect(Collectors.joining("; ")));
        }
    }

    /** Runs assertions about something that the specification leaves open, and turns their failure into a warning. */
    public static void warnOnFailure(Runnable assertions) {
        try {
            assertions.run();
        } catch (NotPassedException e) {
            throw e.outcome() == Outcome.FAILED ? new NotPassedException(Outcome.WARNING, e.expected(), e.found()) : e;
        }
    }

    /**
     * Runs a step that this case needs but another case tests, and returns its result. If the step does not pass, this
     * case ends as {@link Outcome#NOT_RUN}, so that one mistake in the program fails only one case.
     */
    public static <T> T given(Supplier<T> precondition) {
        try {
            return precondition.get();
        } catch (NotPassedException e) {
            throw e.outcome() == Outcome.NOT_RUN
                    ? e
                    : NotPassedException.notRun("it needs " + e.expected() + ", and found " + e.found());
        }
    }
}
