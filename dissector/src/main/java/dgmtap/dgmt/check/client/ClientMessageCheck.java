package dgmtap.dgmt.check.client;

import dgmtap.dgmt.check.CheckedMessage;

/** A check of the messages that clients send. One instance serves all links, on the analysis thread. */
public interface ClientMessageCheck {
    /** Adds any findings to the message. It is called for every type of message. */
    void check(CheckedMessage checked, ClientMessageContext context);
}
