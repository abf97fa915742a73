package dgmtap.cli.listing;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes the text of rows on another thread, in batches, while the caller decodes the next messages. Rows are made one
 * at a time and in order, and all text is written on the caller's thread. At most two batches are held.
 */
final class RowQueue {
    static final long MAX_BATCH_BYTES = 1 << 20;
    private static final int MAX_BATCH_ROWS = 256;

    private final Consumer<String> out;
    private List<Supplier<String>> waiting = new ArrayList<>();
    private long waitingBytes;
    private @Nullable ForkJoinTask<List<String>> running;

    RowQueue(Consumer<String> out) {
        this.out = out;
    }

    /** Takes a row that any thread may make, and an estimate of the memory that it holds until then. */
    void add(Supplier<String> row, long heldBytes) {
        if (heldBytes > MAX_BATCH_BYTES) {
            writeNow(row);
            return;
        }
        waiting.add(row);
        waitingBytes += heldBytes;
        if (waitingBytes >= MAX_BATCH_BYTES || waiting.size() == MAX_BATCH_ROWS) {
            writeRunning();
            List<Supplier<String>> batch = takeWaiting();
            running = ForkJoinTask.adapt(() -> batch.stream().map(Supplier::get).toList())
                    .fork();
        }
    }

    /** Makes a row on this thread, and writes it after all earlier ones. */
    void writeNow(Supplier<String> row) {
        writeAll();
        out.accept(row.get());
    }

    void writeAll() {
        writeRunning();
        if (!waiting.isEmpty()) {
            takeWaiting().forEach(row -> out.accept(row.get()));
        }
    }

    private void writeRunning() {
        ForkJoinTask<List<String>> task = running;
        if (task != null) {
            running = null;
            task.join().forEach(out);
        }
    }

    private List<Supplier<String>> takeWaiting() {
        List<Supplier<String>> batch = waiting;
        waiting = new ArrayList<>();
        waitingBytes = 0;
        return batch;
    }
}
