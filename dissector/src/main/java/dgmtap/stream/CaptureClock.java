package dgmtap.stream;

import java.time.Duration;

/**
 * A monotonic clock for timeouts, driven by the time stamps of packets. It is not thread-safe.
 *
 * <p>Time stamps can go backwards: packets of several interfaces are slightly out of order, and concatenated captures
 * start again in the past. A small step back is ignored. After one of more than 10 s, the clock counts on from the new
 * time stamp.
 */
public final class CaptureClock {
    private static final long RESTART_NANOS = Duration.ofSeconds(10).toNanos();

    private boolean started;
    private long latestStamp;
    private long elapsedNanos;

    /** Takes the next time stamp, in nanoseconds since 1970. */
    public void advance(long stamp) {
        if (!started || latestStamp - stamp > RESTART_NANOS) {
            started = true;
            latestStamp = stamp;
        } else if (stamp > latestStamp) {
            elapsedNanos += stamp - latestStamp;
            latestStamp = stamp;
        }
    }

    /** Returns the nanoseconds that have elapsed since the first time stamp. The value never decreases. */
    public long nanos() {
        return elapsedNanos;
    }
}
