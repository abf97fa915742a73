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
    private long due = System.nanoTime() + FIRST_NANOS;
    private boolean shown;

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
        if (console != null && System.nanoTime() - due > 0) {
            due = System.nanoTime() + INTERVAL_NANOS;
            shown = true;
            String share = totalByteCount > 0 ? " (" + (int) (100 * share()) + "%)" : "";
            console.tell(ERASE_LINE + "read " + Words.number(byteCount.get() / 1_000_000) + " MB" + share);
        }
        return count;
    }

    /** Asking a named pipe how much it holds fails on some JDKs, and nobody needs to know. */
    @Override
    public int available() {
        return 0;
    }

    /** From 0 to 1; negative if the total is not known. Any thread may ask. */
    double share() {
        return totalByteCount > 0 ? Math.min(1, byteCount.doubleValue() / totalByteCount) : -1;
    }

    void clear() {
        if (console != null && shown) {
            console.tell(ERASE_LINE);
        }
    }
}
