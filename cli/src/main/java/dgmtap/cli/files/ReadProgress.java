package dgmtap.cli.files;

import dgmtap.cli.console.Console;
import dgmtap.text.Words;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Shows on one line of standard error how far a long read has got. */
final class ReadProgress {
    private static final long FIRST_NANOS = Duration.ofSeconds(1).toNanos();
    private static final long INTERVAL_NANOS = Duration.ofMillis(200).toNanos();
    private static final String ERASE_LINE = "\r\033[K";

    private final long totalByteCount;
    private final @Nullable Console console;
    private final AtomicLong byteCount = new AtomicLong();
    private long nextUpdateNanos = System.nanoTime() + FIRST_NANOS;
    private boolean isShown;

    /** The total is 0 if it is not known. Without a console nothing is shown. */
    ReadProgress(long totalByteCount, @Nullable Console console) {
        this.totalByteCount = totalByteCount;
        this.console = console;
    }

    void add(int count) {
        byteCount.addAndGet(count);
        if (console != null && System.nanoTime() - nextUpdateNanos > 0) {
            nextUpdateNanos = System.nanoTime() + INTERVAL_NANOS;
            isShown = true;
            String fraction = totalByteCount > 0 ? " (" + (int) (100 * fraction()) + "%)" : "";
            console.writeToErr(ERASE_LINE + "read " + Words.number(byteCount.get() / 1_000_000) + " MB" + fraction);
        }
    }

    /** From 0 to 1; negative if the total is not known. Any thread may ask. */
    double fraction() {
        return totalByteCount > 0 ? Math.min(1, byteCount.doubleValue() / totalByteCount) : -1;
    }

    void clear() {
        if (console != null && isShown) {
            console.writeToErr(ERASE_LINE);
        }
    }
}
