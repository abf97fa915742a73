package dgmtap.dgmt.check.server;

import dgmtap.dgmt.check.CheckedMessage;

/** A check of the messages that servers send. One instance serves all links, on the analysis thread. */
public interface ServerMessageCheck {
    /** Adds any findings to the message. It is called for every type of message. */
    void check(CheckedMessage checked, ServerMessageContext context);
}
