package dgmtap.recognition;

import dgmtap.stream.CaptureClock;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/** Limits how long, in capture time, a doubtful frame waits for the bytes that follow it. */
final class PauseTimer {
    private static final long MAX_WAIT_NANOS = Duration.ofMillis(250).toNanos();

    private final CaptureClock clock = new CaptureClock();
    /** The connections that have undecided bytes, with their deadlines, earliest first. */
    private final Map<FramedConnection, Long> deadlines = new LinkedHashMap<>();

    /** Must be called after each event of a connection. */
    void update(FramedConnection connection) {
        if (connection.isWaitingForPause()) {
            deadlines.putIfAbsent(connection, clock.nanos() + MAX_WAIT_NANOS);
        } else if (!deadlines.isEmpty()) {
            deadlines.remove(connection);
        }
    }

    /** Must be called before each event. Has every connection whose time is up settle its frames. */
    void advance(long nanos) {
        clock.advance(nanos);
        expire(clock.nanos());
    }

    void expireAll() {
        expire(Long.MAX_VALUE);
    }

    private void expire(long now) {
        while (!deadlines.isEmpty()) {
            Map.Entry<FramedConnection, Long> first =
                    deadlines.entrySet().iterator().next();
            if (first.getValue() > now) {
                return;
            }
            FramedConnection connection = first.getKey();
            deadlines.remove(connection);
            connection.pause();
        }
    }
}
