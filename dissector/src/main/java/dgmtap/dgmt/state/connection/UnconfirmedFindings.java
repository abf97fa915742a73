package dgmtap.dgmt.state.connection;

import dgmtap.dgmt.event.DeferredSteps;
import dgmtap.finding.Finding;
import dgmtap.stream.Moment;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Findings that rest on a message never having been sent on one server link. If a packet and its
 * acknowledgement are both missing from the capture, only the link's next frame reveals the gap, so the
 * findings wait for that frame.
 */
public final class UnconfirmedFindings {

    private final Map<String, Finding> waiting = new LinkedHashMap<>();
    private @Nullable Moment completeUntil;
    private boolean hasGap;

    /** Takes each event of the link. Reports the waiting findings if it shows no gap, and otherwise drops them. */
    public void onEvent(DeferredSteps steps) {
        switch (steps.event().kind()) {
            // A reset is no proof: the acknowledgement that it may carry does not reveal a gap.
            case FRAME, CLOSED -> {
                if (!hasGap) {
                    completeUntil = steps.event().moment();
                    waiting.values().forEach(steps::reportLater);
                }
            }
            default -> hasGap = true;
        }
        waiting.clear();
    }

    /** Whether the link is known to have been captured without a gap until after this moment. */
    public boolean isCompleteAfter(Moment moment) {
        return completeUntil != null && completeUntil.nanos() > moment.nanos();
    }

    /** Keeps a finding until the link's next event. Only the first with each code and culprit is kept. */
    public void hold(Finding finding) {
        if (!hasGap) {
            waiting.putIfAbsent(finding.code() + finding.culprit(), finding);
        }
    }
}
