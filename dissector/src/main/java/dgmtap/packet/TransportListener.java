package dgmtap.packet;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Alteration;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;

/** Receives the TCP segments and UDP datagrams that a {@link PacketDecoder} finds, on the thread that feeds it. */
public interface TransportListener {
    void segment(TcpSegment segment);

    /** Receives a segment together with its TCP header, as far as that was captured. */
    default void segment(TcpSegment segment, Bytes header) {
        segment(segment);
    }

    void datagram(Endpoint source, Endpoint destination, Bytes payload, Moment moment);

    /** Receives a datagram together with the identification of its IPv4 header, which is 0 if there is none. */
    default void datagram(Route route, Bytes payload, int identification, Moment moment) {
        datagram(route.source(), route.destination(), payload, moment);
    }

    /** Comes in place of {@link #datagram} if the packet's comment says that the proxy altered it. */
    default void alteredDatagram(Route route, Bytes payload, Alteration alteration, Moment moment) {
        datagram(route.source(), route.destination(), payload, moment);
    }

    /** Reports a packet that held an IP fragment, once the packet {@code last} has completed it. */
    default void fragment(Moment packet, Moment last) {}

    /** Reports a packet that may have held traffic, but could not be read. */
    void skipped(String reason, Moment moment);

    /** Takes what {@link dgmtap.stream.StreamListener#datagramGap} does. */
    default void datagramGap(Route route, long byteCount, Moment moment) {}
}
