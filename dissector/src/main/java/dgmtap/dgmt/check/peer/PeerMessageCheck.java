package dgmtap.dgmt.check.peer;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.state.peer.LinkEnd;
import dgmtap.dgmt.state.peer.LinkIdentity;

/** A check of the messages on peer links. One instance serves all links, on the analysis thread. */
public interface PeerMessageCheck {
    /** Adds any findings to the message. It is called for every ROUND too, so it must be cheap. */
    void check(CheckedMessage checked, LinkIdentity link, LinkEnd sender);
}
