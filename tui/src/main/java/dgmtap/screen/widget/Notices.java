package dgmtap.screen.widget;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Messages for the user. The screen shows the latest for a few seconds, and the log keeps the last thousand. It is
 * thread-safe.
 */
public final class Notices implements Consumer<String> {
    private static final int MAX_LINES = 1000;
    private static final long SHOWN_NANOS = Duration.ofSeconds(8).toNanos();

    private final Deque<String> lines = new ArrayDeque<>();
    private String latest = "";
    private long latestAt;

    /** Shows a line, and adds it to the log. */
    @Override
    public synchronized void accept(String line) {
        if (lines.size() == MAX_LINES) {
            lines.removeFirst();
        }
        lines.add(line);
        hint(line);
    }

    /** Shows a line without adding it to the log. An empty line hides the current one. */
    public synchronized void hint(String line) {
        latest = line;
        latestAt = System.nanoTime();
    }

    /** Returns the line to show, unless it has expired. */
    public synchronized Optional<String> current() {
        return Optional.of(latest).filter(line -> !line.isEmpty() && System.nanoTime() - latestAt < SHOWN_NANOS);
    }

    /** Returns a copy of the log, oldest line first. */
    public synchronized List<String> lines() {
        return List.copyOf(lines);
    }
}
