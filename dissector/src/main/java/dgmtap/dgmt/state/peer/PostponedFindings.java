package dgmtap.dgmt.state.peer;

import dgmtap.dgmt.event.DeferredSteps;
import dgmtap.finding.Finding;
import dgmtap.protocol.Report;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Findings that a slow connection could still refute, for instance with the server's notice of a new member. Each is
 * decided {@link #DELAY} after its message, or at the end of the capture. The message itself is not held back.
 */
public final class PostponedFindings {
    /** How far one connection is allowed to lag behind the others. */
    public static final Duration DELAY = Duration.ofSeconds(10);

    private static final int MAX_WAITING = 1024;

    private final Deque<Entry> waiting = new ArrayDeque<>();

    private record Entry(Moment moment, Supplier<Optional<Finding>> decision) {}

    /** Postpones a decision about the message at this moment. If too many are waiting, it is dropped. */
    public void add(Moment moment, Supplier<Optional<Finding>> decision) {
        if (waiting.size() < MAX_WAITING) {
            waiting.add(new Entry(moment, decision));
        }
    }

    /** Takes each event of every connection, and decides at its conclusion all that has waited long enough. */
    public void onEvent(DeferredSteps steps) {
        Moment now = steps.event().moment();
        if (isDue(now)) {
            steps.atConclusion(report -> {
                while (isDue(now)) {
                    decideOldest(report);
                }
            });
        }
    }

    /** Decides all that is still waiting. Call it at the end of the capture. */
    public void finish(Report report) {
        while (!waiting.isEmpty()) {
            decideOldest(report);
        }
    }

    private boolean isDue(Moment now) {
        return !waiting.isEmpty() && now.isLaterThan(waiting.getFirst().moment, DELAY);
    }

    private void decideOldest(Report report) {
        waiting.removeFirst().decision.get().ifPresent(report::finding);
    }
}
