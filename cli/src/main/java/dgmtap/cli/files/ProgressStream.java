package dgmtap.cli.files;

import dgmtap.cli.console.Console;
import dgmtap.text.Words;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Shows on one line of standard error how far a long read has got. */
final class ProgressStream extends FilterInputStream {
    private static final long FIRST_NANOS = Duration.ofSeconds(1).toNanos();
    private static final long INTERVAL_NANOS = Duration.ofMillis(200).toNanos();
    private static final String ERASE_LINE = "\r\033[K";

    private final long totalByteCount;
    private final @Nullable Console console;
    private final AtomicLong byteCount = new AtomicLong();
    private long nextUpdateNanos = System.nanoTime() + FIRST_NANOS;
    private boolean isShown;

    /** The total is 0 if it is not known. Without a console nothing is shown. */
    ProgressStream(InputStream in, long totalByteCount, @Nullable Console console) {
        super(in);
        this.totalByteCount = totalByteCount;
        this.console = console;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = super.read(buffer, offset, length);
        byteCount.addAndGet(Math.max(0, count));
        if (console != null && System.nanoTime() - nextUpdateNanos > 0) {
            nextUpdateNanos = System.nanoTime() + INTERVAL_NANOS;
            isShown = true;
            String fraction = totalByteCount > 0 ? " (" + (int) (100 * fraction()) + "%)" : "";
            console.writeToErr(ERASE_LINE + "read " + Words.number(byteCount.get() / 1_000_000) + " MB" + fraction);
        }
        return count;
    }

    /** Always 0, because asking a named pipe fails on some JDKs, and no caller needs the number. */
    @Override
    public int available() {
        return 0;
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
