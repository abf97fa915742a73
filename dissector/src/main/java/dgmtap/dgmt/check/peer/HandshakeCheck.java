package dgmtap.dgmt.check.peer;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.state.peer.HandshakeStep;

/** A check of the handshake of a peer link. One instance serves all links, on the analysis thread. */
public interface HandshakeCheck {
    /** Adds any findings to a message that is part of a handshake, or comes in place of one. */
    void check(CheckedMessage checked, HandshakeStep step);
}
