package dgmtap.dgmt.check.peer;

import dgmtap.dgmt.event.DeferredSteps;
import dgmtap.dgmt.state.peer.HandshakeTracker;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;

/** Whether a peer answers a step of the handshake, or else closes the link, in time. */
public final class HandshakeTimeoutCheck {
    private HandshakeTimeoutCheck() {}

    /** Takes each event of a peer link. */
    public static void check(DeferredSteps steps, HandshakeTracker handshake) {
        HandshakeTracker.UnansweredStep step = handshake.expire(steps.event());
        if (step != null) {
            String culprit = step.sender().opposite().name();
            String message = culprit + " let " + HandshakeTracker.REPLY_TIMEOUT.toSeconds()
                    + " s pass without answering " + step.type() + " from "
                    + step.sender().name() + " or closing the link";
            steps.reportLater(Finding.of(CommonRules.NO_REPLY, step.place(), culprit, message)
                    .inSection("4.1"));
        }
    }
}
