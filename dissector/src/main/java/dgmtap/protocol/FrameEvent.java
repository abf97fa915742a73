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
 * A stream event of a recognised connection, after framing. These are all that a protocol sees, and all that a trace
 * must keep to be judged again.
 *
 * @param number for a frame its message index, from 1; for a gap its length
 * @param datagram for a frame that came by UDP and belongs to the connection, its own two ends
 */
public record FrameEvent(
        Kind kind,
        Connection connection,
        Side sender,
        Moment moment,
        Bytes bytes,
        long number,
        @Nullable Route datagram) {
    public FrameEvent(Kind kind, Connection connection, Side sender, Moment moment, Bytes bytes, long number) {
        this(kind, connection, sender, moment, bytes, number, null);
    }

    public enum Kind {
        FRAME,
        /** Bytes where a frame should have begun. */
        JUNK,
        /** The start of a frame whose sender then closed. */
        UNFINISHED,
        /** The start of a frame whose end the capture or the receiver did not wait for. */
        CUT_OFF,
        /** The proxy changed the next frame, as the bytes describe. Protocols do not see these. */
        ALTERED,
        GAP,
        CLOSED,
        RESET,
        ENDED
    }

    public Place place() {
        return new Place(moment, connection.number(), kind == Kind.FRAME ? number : null);
    }

    public Endpoint source() {
        return datagram != null ? datagram.source() : connection.endpoint(sender);
    }

    public Endpoint destination() {
        return datagram != null ? datagram.destination() : connection.endpoint(sender.other());
    }

    public boolean isDatagram() {
        return datagram != null;
    }
}
