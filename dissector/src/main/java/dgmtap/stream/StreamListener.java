package dgmtap.stream;

import dgmtap.bytes.Bytes;

/**
 * Receives the events of a source of traffic, on one thread at a time. Within a connection they come in causal order: a
 * reply never precedes the bytes, or the gap, that its sender had acknowledged.
 */
public interface StreamListener {
    /** The first event of every connection, even if its handshake was not captured. */
    void opened(Connection connection, Moment moment);

    /** The next bytes of one direction. They may begin and end anywhere in a frame. */
    void bytes(Connection connection, Side sender, Bytes bytes, Moment moment);

    /** The proxy altered the message whose bytes come next, or reports on one that it had held. */
    void altered(Connection connection, Side sender, Alteration alteration, Moment moment);

    /** {@code byteCount} bytes were sent at this point but not captured. They will not be delivered later. */
    void gap(Connection connection, Side sender, long byteCount, Moment moment);

    /** One side has stopped sending: with a reset if {@code reset} is true, otherwise with a FIN. */
    void closed(Connection connection, Side sender, boolean reset, Moment moment);

    /** The last event of every connection, whether it closed or the input ended. */
    void ended(Connection connection, Moment moment);

    /** The payload of one UDP datagram. */
    void datagram(Endpoint source, Endpoint destination, Bytes bytes, Moment moment);

    /**
     * Comes in place of {@link #datagram} for one that the proxy altered, with the payload as it was sent. An
     * alteration that is about other datagrams has no payload. The default ignores the alteration.
     */
    default void alteredDatagram(Route route, Bytes bytes, Alteration alteration, Moment moment) {
        if (alteration.kind().hasMessage()) {
            datagram(route.source(), route.destination(), bytes, moment);
        }
    }

    /**
     * A datagram was sent that the capture may not hold whole.
     *
     * @param byteCount the size of its payload; 0 for the first fragment of a datagram, whose rest may yet follow
     */
    default void datagramGap(Route route, long byteCount, Moment moment) {}
}
