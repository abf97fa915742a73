package dgmtap.cli.console;

import dgmtap.text.Words;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes lines to standard error on a thread of its own, so that a reader that has stopped cannot block the network
 * threads. Any thread may log. If too many lines are waiting, further ones are dropped and counted.
 */
public final class EventLog implements Consumer<String>, AutoCloseable {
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

    private volatile @Nullable Consumer<String> screenLog;

    public EventLog(Console console) {
        this.console = console;
    }

    /** Sends further lines to a screen instead, until {@link #resume} is called. */
    public void redirectTo(Consumer<String> screen) {
        screenLog = screen;
    }

    /** Prints the lines that the screen kept, and those that follow. */
    public void resume(List<String> kept) {
        screenLog = null;
        kept.forEach(this);
    }

    @Override
    public void accept(String line) {
        Consumer<String> screen = screenLog;
        if (screen != null) {
            screen.accept(line);
            return;
        }
        writer.execute(() -> {
            long dropped = droppedCount.getAndSet(0);
            if (dropped > 0) {
                console.warn(Words.count(dropped, "line") + " left out, because standard error was not being read");
            }
            console.say(line);
        });
    }

    public void warn(String message) {
        accept("dgmtap: " + message);
    }

    public void reportBug(Exception e) {
        warn(Console.describeBug(e));
    }

    @Override
    public void close() {
        flush();
    }

    /** Waits up to two seconds for the logged lines to be written. Lines that are logged afterwards are dropped. */
    public void flush() {
        writer.shutdown();
        try {
            writer.awaitTermination(2, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
