package dgmtap.dgmt.check;

import dgmtap.dgmt.wire.Decoded;
import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Judgement;
import dgmtap.protocol.Report;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The judgement of one event, as steps that checks put off until their evidence has had time to arrive. */
final class Hearing implements Judgement {
    private final FrameEvent event;
    private final List<Step> conclusions = new ArrayList<>(0);
    private BooleanSupplier readyToStart = () -> true;
    private @Nullable Runnable start;
    private @Nullable Exhibit exhibit;

    private record Step(BooleanSupplier isReady, Consumer<Report> action) {}

    Hearing(FrameEvent event) {
        this.event = event;
    }

    FrameEvent event() {
        return event;
    }

    Exhibit present(Decoded decoded) {
        exhibit = new Exhibit(this, decoded);
        return exhibit;
    }

    @Nullable
    Exhibit exhibit() {
        return exhibit;
    }

    void atStart(BooleanSupplier isReady, Runnable action) {
        readyToStart = isReady;
        start = action;
    }

    void atConclusion(BooleanSupplier isReady, Consumer<Report> action) {
        conclusions.add(new Step(isReady, action));
    }

    void atConclusion(Consumer<Report> action) {
        atConclusion(() -> true, action);
    }

    /** A finding that this event brings to light, but that is not about its message. */
    void aside(Finding finding) {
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
        if (exhibit != null) {
            report.message(exhibit.toMessage());
        }
    }
}
