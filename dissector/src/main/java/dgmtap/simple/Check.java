package dgmtap.simple;

import dgmtap.finding.Finding;
import dgmtap.stream.Moment;
import java.util.function.Consumer;

/** A protocol's own checks for one connection. It is called only on the thread that feeds the analysis. */
public interface Check {
    /**
     * Checks the next message of either direction. Frames that are malformed or of an unknown type are left out, except
     * after a {@link SlipException}.
     */
    void take(Exchange message);

    /**
     * Reports the findings that were held back in case a later message explained them. It is called once, when the
     * connection closes or the capture ends, and only if no message was missed.
     *
     * @param lastSeen the close, or else the connection's last TCP frame. Later traffic may be missing from the
     *     capture.
     */
    default void conclude(Moment lastSeen, Consumer<Finding> report) {}

    /**
     * The connection has closed, or a message was missed: release any state that is shared with other connections. It
     * may be called more than once, and {@link #take} may still be called afterwards.
     */
    default void leave() {}
}
