package dgmtap.dgmt.inspect;

import dgmtap.dgmt.event.DeferredSteps;
import dgmtap.status.EventScope;
import java.util.function.Function;

/** Drives the trackers and checks of one connection. */
interface LinkInspector {
    /** Takes the connection's next event, and does or defers the work that it calls for. */
    void inspect(DeferredSteps steps);

    /** Called once after each event. Returns a function that finds that event's scope, once the event has started. */
    Function<DeferredSteps, EventScope> scopeFinder();
}
