package dgmtap.dgmt.check;

import dgmtap.finding.Finding;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Findings that rest on something never having been sent on one connection to a server. If a packet and its
 * acknowledgement are both lost from the capture, only the connection's next frame shows the gap, so they wait for
 * that.
 */
final class Absences {
    /** Connections are captured, or merged, up to this far out of step. */
    static final Duration SKEW = Duration.ofSeconds(3);

    private final Map<String, Finding> waiting = new LinkedHashMap<>();
    private @Nullable Moment wholeUntil;
    private boolean isBroken;

    void report(Exhibit exhibit, Finding finding) {
        if (wholeUntil != null && wholeUntil.nanos() > exhibit.moment().nanos()) {
            exhibit.add(finding);
        } else if (!isBroken) {
            waiting.putIfAbsent(finding.code() + finding.culprit(), finding);
        }
    }

    /** Takes each event of the connection. */
    void follow(Hearing hearing) {
        switch (hearing.event().kind()) {
            case FRAME, CLOSED, RESET -> {
                if (!isBroken) {
                    wholeUntil = hearing.event().moment();
                    waiting.values().forEach(hearing::aside);
                }
            }
            default -> isBroken = true;
        }
        waiting.clear();
    }
}
