package dgmtap.dgmt.check.round;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.state.peer.TrackedRound;

/** A check of single rounds. One instance serves all links, on the analysis thread. */
public interface RoundCheck {
    /** Adds any findings as the round concludes, after the trackers have taken it. It must be cheap. */
    void check(CheckedMessage checked, TrackedRound round);
}
