package dgmtap.dgmt.inspect;

import dgmtap.dgmt.event.DeferredSteps;

/** Drives the trackers and checks of one connection. */
interface LinkInspector {
    /** Takes the connection's next event, and does or defers the work that it calls for. */
    void inspect(DeferredSteps steps);
}
