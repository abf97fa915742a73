package dgmtap.dgmt.event;

import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Judgement;
import dgmtap.protocol.Report;
import dgmtap.status.EventScope;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The work on one event, as steps that wait until evidence from other connections has had time to arrive. The
 * analysis runs all steps on one thread, in the order that {@link Judgement} describes.
 */
public final class DeferredSteps implements Judgement, EventScope.Source {
    private final FrameEvent event;
    private final List<Step> conclusions = new ArrayList<>(0);
    private BooleanSupplier readyToStart = () -> true;
    private @Nullable Runnable start;
    private @Nullable ObservedMessage observed;
    private Function<DeferredSteps, EventScope> scopeFinder = steps -> EventScope.CLIENT_AND_SERVER;

    private record Step(BooleanSupplier isReady, Consumer<Report> action) {}

    public DeferredSteps(FrameEvent event) {
        this.event = event;
    }

    public FrameEvent event() {
        return event;
    }

    /** Sets the one action that runs at the start: once it is ready, or the wait has timed out. */
    public void atStart(BooleanSupplier isReady, Runnable action) {
        readyToStart = isReady;
        start = action;
    }

    /** Adds an action that runs at the conclusion: once all actions are ready, or the wait has timed out. */
    public void atConclusion(BooleanSupplier isReady, Consumer<Report> action) {
        conclusions.add(new Step(isReady, action));
    }

    public void atConclusion(Consumer<Report> action) {
        atConclusion(() -> true, action);
    }

    /** Reports a finding at the conclusion, without attaching it to this event's message. */
    public void reportLater(Finding finding) {
        atConclusion(report -> report.finding(finding));
    }

    @Override
    public boolean isSettled() {
        return start == null && conclusions.isEmpty();
    }

    @Override
    public boolean isReadyToStart() {
        return readyToStart.getAsBoolean();
    }

    @Override
    public void start() {
        if (start != null) {
            start.run();
        }
    }

    @Override
    public boolean isReadyToConclude() {
        for (Step step : conclusions) {
            if (!step.isReady.getAsBoolean()) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void conclude(Report report) {
        for (Step step : conclusions) {
            step.action.accept(report);
        }
        if (observed != null) {
            report.message(observed.toMessage());
        }
    }

    /** Sets how the event's scope is found. It is asked for only after a fault of the proxy, at the conclusion. */
    public void setScopeFinder(Function<DeferredSteps, EventScope> scopeFinder) {
        this.scopeFinder = scopeFinder;
    }

    @Override
    public EventScope scope() {
        return scopeFinder.apply(this);
    }

    /** Sets the message that is reported after the last step. */
    public void setMessage(ObservedMessage observed) {
        this.observed = observed;
    }

    /** Returns the event's message, or null if it has none or is not decoded yet. */
    public @Nullable ObservedMessage message() {
        return observed;
    }
}
