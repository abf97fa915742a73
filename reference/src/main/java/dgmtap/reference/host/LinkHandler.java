package dgmtap.reference.host;

import dgmtap.bytes.Bytes;

/** Takes the events of one {@link Link}. */
public interface LinkHandler {
    void opened(Link link);

    void received(Bytes bytes);

    /** Nothing more will come, or the connection could not be made. A link that was open still has to be closed. */
    void ended(String reason);
}
