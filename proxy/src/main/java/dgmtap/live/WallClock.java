package dgmtap.live;

import dgmtap.stream.Moment;
import java.time.Duration;
import java.time.Instant;

/** Time stamps for live traffic. They never run backwards, and have the microseconds that a recording keeps. */
@SuppressWarnings("TimeInStaticInitializer") // Any moment will do as the origin.
public final class WallClock {
    private static final long START_NANOS =
            Duration.between(Instant.EPOCH, Instant.now()).toNanos();
    private static final long START_TICKS = System.nanoTime();

    private WallClock() {}

    public static long nanos() {
        return (START_NANOS + System.nanoTime() - START_TICKS) / 1000 * 1000;
    }

    /** The packet's number is given out later, when it is recorded. */
    public static Moment now() {
        return new Moment(nanos(), 0);
    }
}
