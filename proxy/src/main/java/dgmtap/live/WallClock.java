package dgmtap.live;

import dgmtap.stream.Moment;
import java.time.Duration;
import java.time.Instant;

/**
 * Timestamps for live traffic. They never go backwards, even if the system's clock is set, and are rounded down to the
 * microseconds that a recording stores. It is thread-safe.
 */
@SuppressWarnings("TimeInStaticInitializer") // Any moment will do as the origin.
public final class WallClock {
    private static final long START_NANOS =
            Duration.between(Instant.EPOCH, Instant.now()).toNanos();
    private static final long START_TICKS = System.nanoTime();

    private WallClock() {}

    /** Returns the nanoseconds since the Unix epoch. */
    public static long nanos() {
        return (START_NANOS + System.nanoTime() - START_TICKS) / 1000 * 1000;
    }

    /** Returns the current time with the packet number 0. The real number is assigned when the event is recorded. */
    public static Moment now() {
        return new Moment(nanos(), 0);
    }
}
