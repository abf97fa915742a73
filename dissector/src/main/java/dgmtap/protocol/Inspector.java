package dgmtap.protocol;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Connection;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import java.util.List;

/** Follows all connections of one protocol through one run. It does no I/O and reads no clock. */
public interface Inspector {
    /** Takes events in the order of the capture. A frame's judgement must report exactly one message. */
    Judgement inspect(FrameEvent event);

    /** The connection that a datagram belongs to, and the side of it that sent it. */
    record Claim(Connection connection, Side sender) {}

    /** For the first datagram of a flow: every connection that it may belong to. */
    default List<Claim> claim(Route route, Bytes bytes) {
        return List.of();
    }

    /** Reports what could only be said once all traffic was in. */
    default void finish(Report report) {}
}
