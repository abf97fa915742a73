package dgmtap.stream;

import java.time.Duration;

/**
 * When something was seen.
 *
 * @param nanos the time stamp, in nanoseconds since 1970
 * @param packet the packet's number from 1, which Wireshark calls the frame number
 */
public record Moment(long nanos, long packet) {
    /** Returns the time from {@code earlier} to this moment, which is negative if that is in fact later. */
    public Duration since(Moment earlier) {
        return Duration.ofNanos(nanos - earlier.nanos);
    }

    /** Whether more than {@code by} has passed from {@code earlier} to this moment. */
    public boolean isLaterThan(Moment earlier, Duration by) {
        return nanos - earlier.nanos > by.toNanos();
    }
}
