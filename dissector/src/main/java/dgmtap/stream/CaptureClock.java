package dgmtap.stream;

import java.time.Duration;

/**
 * Time for deadlines, driven by time stamps. It never runs backwards: interfaces interleave their packets a little
 * out of order, and captures joined end to end start again in the past.
 */
public final class CaptureClock {
    private static final long RESTART_NANOS = Duration.ofSeconds(10).toNanos();

    private boolean started;
    private long latestStamp;
    private long elapsedNanos;

    public void advance(long stamp) {
        if (!started || latestStamp - stamp > RESTART_NANOS) {
            started = true;
            latestStamp = stamp;
        } else if (stamp > latestStamp) {
            elapsedNanos += stamp - latestStamp;
            latestStamp = stamp;
        }
    }

    public long nanos() {
        return elapsedNanos;
    }
}
