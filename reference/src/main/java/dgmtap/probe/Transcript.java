package dgmtap.probe;

import dgmtap.bytes.Bytes;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The last twelve steps of a case: what was sent, what was received, and other events. It is thread-safe. */
public final class Transcript {
    private static final int MAX_STEPS = 12;

    private final Deque<CaseResult.Step> steps = new ArrayDeque<>();

    /** Adds a frame that was sent or received, and drops the oldest step if there are too many. */
    public synchronized void add(String text, Bytes frame) {
        if (steps.size() == MAX_STEPS) {
            steps.removeFirst();
        }
        steps.add(new CaseResult.Step(text, frame));
    }

    /** Adds an event that has no bytes, such as a close. */
    public void note(String text) {
        add(text, Bytes.EMPTY);
    }

    public synchronized void clear() {
        steps.clear();
    }

    /** Returns a copy of the steps, oldest first. */
    public synchronized List<CaseResult.Step> steps() {
        return List.copyOf(steps);
    }
}
