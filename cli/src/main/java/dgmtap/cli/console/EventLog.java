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

/** Lines for standard error, from threads that must not be held up by a reader that has stopped. */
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

    private volatile @Nullable Consumer<String> diversion;

    public EventLog(Console console) {
        this.console = console;
    }

    /** While a screen has the terminal, lines go to it. */
    public void divert(Consumer<String> screen) {
        diversion = screen;
    }

    /** Prints the lines that the screen kept, and those that follow. */
    public void resume(List<String> kept) {
        diversion = null;
        kept.forEach(this);
    }

    @Override
    public void accept(String line) {
        Consumer<String> screen = diversion;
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

    /** Waits for what has been logged. Later lines are left out. */
    public void flush() {
        writer.shutdown();
        try {
            writer.awaitTermination(2, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
