package dgmtap.packet;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;

/** Receives the TCP segments and UDP datagrams that a {@link PacketDecoder} finds, on the thread that feeds it. */
public interface TransportListener {
    void segment(TcpSegment segment);

    void datagram(Endpoint source, Endpoint destination, Bytes payload, Moment moment);

    /** Reports a packet that may have held traffic, but could not be read. */
    void skipped(String reason, Moment moment);
}
