package dgmtap.packet;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;

/** Takes what packets carry. */
public interface TransportListener {
    void segment(TcpSegment segment);

    void datagram(Endpoint source, Endpoint destination, Bytes payload, Moment moment);

    /** A packet that may have held traffic, but could not be read. */
    void skipped(String reason, Moment moment);
}
