package dgmtap.dgmt.state.connection;

import dgmtap.protocol.FrameEvent;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Measures the time since the last frame in one direction of a connection. */
public final class KeepAliveTimer {
    private static final Duration LIMIT = Duration.ofSeconds(60);
    /** A sender with a timer of exactly 60 s is always a little late. */
    private static final Duration LIMIT_WITH_JITTER = LIMIT.plusMillis(500);

    private final Side watched;
    private @Nullable Moment lastEventAt;
    private boolean isClosed;

    public KeepAliveTimer(Side watched) {
        this.watched = watched;
    }

    /**
     * Takes each event of the connection. Returns when the silence began if it is too long, and otherwise null.
     */
    public @Nullable Moment onEvent(FrameEvent event) {
        Moment silentSince = null;
        boolean closes = ExpectedMessages.isClose(event);
        // The end of a capture proves no silence: the capture may have been paused, or have missed a close.
        boolean showsSilence = closes || event.kind() == FrameEvent.Kind.FRAME;
        boolean dropped = closes && event.sender() != watched;
        if (!isClosed
                && showsSilence
                && lastEventAt != null
                && event.moment().isLaterThan(lastEventAt, dropped ? LIMIT : LIMIT_WITH_JITTER)) {
            silentSince = lastEventAt;
            lastEventAt = null;
        }
        isClosed |= closes;
        if (event.sender() == watched) {
            lastEventAt = event.moment();
        }
        return silentSince;
    }
}
