package dgmtap.proxy.pipeline;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Endpoint;

/** The commands for one of the two TCP sockets of a proxied connection. */
public interface SocketCommands {
    /** The proxy's end. */
    Endpoint local();

    /** The client's, server's or peer's end. */
    Endpoint remote();

    /**
     * Sends bytes to the remote end.
     *
     * @param whenSent is run once the system has taken the bytes, or the socket has failed; that may be at once
     */
    void forward(Bytes bytes, Runnable whenSent);

    /** Starts or stops reading. A socket reads nothing until it is told to. */
    void setReading(boolean reading);

    /** Sends a FIN after all that was forwarded, and then runs {@code whenDone}. It is run on a failed socket too. */
    void closeOutput(Runnable whenDone);

    /** Closes the socket with an RST, and discards what is unsent. */
    void reset();

    void close();
}
