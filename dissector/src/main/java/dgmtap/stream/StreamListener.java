package dgmtap.stream;

import dgmtap.bytes.Bytes;

/**
 * Takes the events of a source of traffic. Within a connection they come in causal order: a reply never precedes the
 * bytes, or the gap, that its sender had acknowledged.
 */
public interface StreamListener {
    void opened(Connection connection, Moment moment);

    void bytes(Connection connection, Side sender, Bytes bytes, Moment moment);

    /** The proxy changed the message whose bytes come next, or one that it had held. */
    void altered(Connection connection, Side sender, Alteration alteration, Moment moment);

    /** Bytes that were sent but not seen. They are never made up for. */
    void gap(Connection connection, Side sender, long byteCount, Moment moment);

    /** One side sends no more: it said so with a FIN, or it reset the connection. */
    void closed(Connection connection, Side sender, boolean reset, Moment moment);

    /** The last event of every connection, whether it closed or the source ran out. */
    void ended(Connection connection, Moment moment);

    void datagram(Endpoint source, Endpoint destination, Bytes bytes, Moment moment);
}
