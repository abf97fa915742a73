package dgmtap.cli;

import dgmtap.text.Words;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** Lines for standard error, from threads that must not be held up by a reader that has stopped. */
final class EventLog implements Consumer<String>, AutoCloseable {
    private static final int MAX_WAITING_LINES = 10_000;

    private final Console console;
    private final AtomicLong droppedCount = new AtomicLong();
    private final ExecutorService writer = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(MAX_WAITING_LINES),
            task -> {
                Thread thread = new Thread(task, "log");
                thread.setDaemon(true);
                return thread;
            },
            (task, executor) -> droppedCount.incrementAndGet());

    EventLog(Console console) {
        this.console = console;
    }

    @Override
    public void accept(String line) {
        writer.execute(() -> {
            long dropped = droppedCount.getAndSet(0);
            if (dropped > 0) {
                console.warn(Words.count(dropped, "line") + " left out, because standard error was not being read");
            }
            console.say(line);
        });
    }

    void warn(String message) {
        accept("dgmtap: " + message);
    }

    @Override
    public void close() {
        writer.shutdown();
        try {
            writer.awaitTermination(2, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
