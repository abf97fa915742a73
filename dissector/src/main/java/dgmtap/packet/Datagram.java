package dgmtap.packet;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Alteration;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import org.jspecify.annotations.Nullable;

/**
 * A UDP datagram that is to be written to a capture.
 *
 * @param alteration what the proxy did to it, or null
 */
public record Datagram(
        Moment moment,
        Endpoint source,
        Endpoint destination,
        Bytes payload,
        @Nullable Alteration alteration) {
    public Datagram(Moment moment, Endpoint source, Endpoint destination, Bytes payload) {
        this(moment, source, destination, payload, null);
    }
}
