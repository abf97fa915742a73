package dgmtap.stream;

import java.time.Duration;

/**
 * When something was seen.
 *
 * @param nanos nanoseconds since 1970
 * @param packet Wireshark's frame number, from 1
 */
public record Moment(long nanos, long packet) {
    public Duration since(Moment earlier) {
        return Duration.ofNanos(nanos - earlier.nanos);
    }

    public boolean isLaterThan(Moment earlier, Duration by) {
        return nanos - earlier.nanos > by.toNanos();
    }
}
