package dgmtap.census;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Moment;

/**
 * The traffic to and from one server port, none of which was decoded.
 *
 * @param port for UDP, the port to which the first datagram went
 * @param first when its first payload was seen
 * @param byteCount the payload that was captured
 * @param missingByteCount the payload that was sent but not captured
 * @param fromClient the start of the first payload that a client sent, up to 256 bytes
 * @param fromServer the same for the server
 */
public record UndecodedPort(
        boolean isUdp,
        int port,
        Moment first,
        long byteCount,
        long missingByteCount,
        Bytes fromClient,
        Bytes fromServer) {
    /** Returns the form {@code tcp/443}. */
    public String name() {
        return (isUdp ? "udp/" : "tcp/") + port;
    }
}
