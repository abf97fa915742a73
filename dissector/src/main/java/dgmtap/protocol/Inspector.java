package dgmtap.protocol;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import java.util.List;

/**
 * Tracks and checks all connections of one protocol during one run. It is called only on the thread that feeds the
 * analysis, and must do no I/O and read no clock.
 */
public interface Inspector {
    /** Takes the next event, in capture order. The judgement of a {@code FRAME} must report exactly one message. */
    Judgement inspect(FrameEvent event);

    /**
     * A connection that a datagram may belong to.
     *
     * @param connection the TCP connection that announced the UDP traffic
     * @param sender the side of that connection that sent the datagram
     */
    record Claim(Connection connection, Side sender) {}

    /**
     * Returns the connections that a datagram of an unknown UDP flow may belong to. With one claim, the flow's frames
     * become events of that connection. With several, the flow is treated as a connection of its own. With none, it is
     * not of this protocol.
     */
    default List<Claim> claim(Route route, Bytes bytes) {
        return List.of();
    }

    /**
     * Time has passed, perhaps without any event. Returns the results that this alone proves, such as a request over
     * UDP that got no reply. It is not called when a trace is checked, so a later event must give the same results.
     * They must be settled.
     */
    default Judgement advance(Moment now) {
        return Judgement.NOTHING;
    }

    /** Reports results that need the whole input. It is called once, after all judgements have concluded. */
    default void finish(Report report) {}
}
