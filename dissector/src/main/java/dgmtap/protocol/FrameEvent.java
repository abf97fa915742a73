package dgmtap.protocol;

import dgmtap.bytes.Bytes;
import dgmtap.finding.Place;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import org.jspecify.annotations.Nullable;

/**
 * One event of a recognised connection, after framing. A protocol sees nothing but these events, so a trace that keeps
 * them can be checked again.
 *
 * @param kind what happened
 * @param connection the connection that it belongs to
 * @param sender the side that sent the bytes, or closed
 * @param moment when it was seen
 * @param bytes the bytes that the kind describes; empty for the kinds that have none
 * @param number for {@code FRAME} the message index, from 1; for {@code GAP} the number of missing bytes; otherwise 0
 * @param datagram the UDP source and destination, if the frame came in a datagram; null for TCP
 * @param phase the state of the connection in which the bytes were cut; empty unless the protocol has phases
 */
public record FrameEvent(
        Kind kind,
        Connection connection,
        Side sender,
        Moment moment,
        Bytes bytes,
        long number,
        @Nullable Route datagram,
        String phase) {

    /** Creates an event of a protocol that has no phases. */
    public FrameEvent(
            Kind kind,
            Connection connection,
            Side sender,
            Moment moment,
            Bytes bytes,
            long number,
            @Nullable Route datagram) {
        this(kind, connection, sender, moment, bytes, number, datagram, "");
    }
    /** Creates an event of the TCP stream. */
    public FrameEvent(Kind kind, Connection connection, Side sender, Moment moment, Bytes bytes, long number) {
        this(kind, connection, sender, moment, bytes, number, null);
    }

    /** What happened on the connection. */
    public enum Kind {
        /** One whole frame. */
        FRAME,
        /** Bytes that start no frame, at a place where one should have begun. */
        JUNK,
        /** The start of a frame, after which its sender closed the connection. */
        UNFINISHED,
        /** The start of a frame, after which the capture ended or the receiver closed. */
        CUT_OFF,
        /** The proxy altered a frame. The bytes hold its description in UTF-8. Protocols do not get these events. */
        ALTERED,
        /** Bytes were sent that the capture does not hold. On UDP, a number of 0 means that it may hold them. */
        GAP,
        /** The sender closed its direction with a FIN. */
        CLOSED,
        /** The sender reset the connection. */
        RESET,
        /** The last event of the connection, whether it closed or the capture ended. Its sender has no meaning. */
        ENDED
    }

    /** Returns the place for a finding about this event. */
    public Place place() {
        return new Place(moment, connection.number(), kind == Kind.FRAME ? number : null);
    }

    /** Returns the sender's address and port: those of the datagram, if the frame came in one. */
    public Endpoint source() {
        return datagram != null ? datagram.source() : connection.endpoint(sender);
    }

    /** Returns the receiver's address and port: those of the datagram, if the frame came in one. */
    public Endpoint destination() {
        return datagram != null ? datagram.destination() : connection.endpoint(sender.other());
    }

    /** Whether the frame came over UDP. */
    public boolean isDatagram() {
        return datagram != null;
    }
}
