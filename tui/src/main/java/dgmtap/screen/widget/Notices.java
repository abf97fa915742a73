package dgmtap.screen.widget;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Lines for the user from any thread. The latest is shown for a while, and the rest can be looked up. */
public final class Notices implements Consumer<String> {
    private static final int MAX_LINES = 1000;
    private static final long SHOWN_NANOS = Duration.ofSeconds(8).toNanos();

    private final Deque<String> lines = new ArrayDeque<>();
    private String latest = "";
    private long latestAt;

    @Override
    public synchronized void accept(String line) {
        if (lines.size() == MAX_LINES) {
            lines.removeFirst();
        }
        lines.add(line);
        hint(line);
    }

    /** Shown, and not kept. */
    public synchronized void hint(String line) {
        latest = line;
        latestAt = System.nanoTime();
    }

    public synchronized Optional<String> current() {
        return Optional.of(latest).filter(line -> !line.isEmpty() && System.nanoTime() - latestAt < SHOWN_NANOS);
    }

    public synchronized List<String> lines() {
        return List.copyOf(lines);
    }
}
