package dgmtap.dgmt.check;

import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.protocol.FrameEvent;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Watches one direction of a connection for a keep-alive that is overdue. */
final class SilenceCheck {
    private static final Duration LIMIT = Duration.ofSeconds(60);
    /** A sender with a timer of exactly 60 s is always a little late. */
    private static final Duration LIMIT_WITH_JITTER = LIMIT.plusMillis(500);

    private final Side watched;
    private @Nullable Moment lastHeard;
    private boolean over;

    SilenceCheck(Side watched) {
        this.watched = watched;
    }

    void check(Hearing hearing, String name, String listener) {
        FrameEvent event = hearing.event();
        boolean closes = event.kind() == FrameEvent.Kind.CLOSED || event.kind() == FrameEvent.Kind.RESET;
        // The end of a capture proves no silence: the capture may have been paused, or have missed a close.
        boolean showsSilence = closes || event.kind() == FrameEvent.Kind.FRAME;
        boolean dropped = closes && event.sender() != watched;
        if (!over
                && showsSilence
                && lastHeard != null
                && event.moment().isLaterThan(lastHeard, dropped ? LIMIT : LIMIT_WITH_JITTER)) {
            long seconds = event.moment().since(lastHeard).toSeconds();
            String message = name + " sent nothing to " + listener + " for " + seconds + " s after packet "
                    + lastHeard.packet() + (dropped ? ", and was dropped" : "");
            Place place = new Place(event.moment(), event.connection().number(), null);
            hearing.aside(Finding.of(DgmtRules.KEEP_ALIVE_LATE, place, name, message)
                    .comparing("a frame within 60 s", seconds + " s of silence"));
            lastHeard = null;
        }
        over |= closes;
        if (event.sender() == watched) {
            lastHeard = event.moment();
        }
    }
}
