package dgmtap.reference.dgmt.probe;

import dgmtap.bytes.Bytes;
import dgmtap.probe.CaseLabel;
import dgmtap.probe.CaseResult;
import dgmtap.probe.Outcome;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The last of what a case has sent and got. Any thread may add to it. */
final class Transcript {
    private static final int MAX_STEPS = 12;

    private final Deque<CaseResult.Step> steps = new ArrayDeque<>();

    synchronized void add(String text, Bytes bytes) {
        if (steps.size() == MAX_STEPS) {
            steps.removeFirst();
        }
        steps.add(new CaseResult.Step(text, bytes));
    }

    /** Something that is no frame. */
    void note(String text) {
        add(text, Bytes.EMPTY);
    }

    synchronized void clear() {
        steps.clear();
    }

    /** Runs a script, and says what came of it. */
    CaseResult conduct(CaseLabel label, Runnable script) {
        try {
            script.run();
            return new CaseResult(label, Outcome.PASSED, "", "", List.of());
        } catch (Verdict verdict) {
            return new CaseResult(label, verdict.outcome, verdict.expected, verdict.found, steps());
        }
    }

    synchronized List<CaseResult.Step> steps() {
        return List.copyOf(steps);
    }
}
