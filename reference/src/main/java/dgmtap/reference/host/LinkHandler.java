package dgmtap.reference.host;

import dgmtap.bytes.Bytes;

/** Receives the events of one {@link Link}, on the host's thread. */
public interface LinkHandler {
    /** The connection has been made. This comes before any bytes. */
    void opened(Link link);

    /** Takes the next bytes of the stream, which need not begin or end with a frame. */
    void received(Bytes bytes);

    /** Nothing more will come, or the connection could not be made. A link that was open still has to be closed. */
    void ended(String reason);
}
