package dgmtap.journal;

import dgmtap.filter.SearchTooDeepException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Fills a selection, and keeps it up with the journal. The filter runs outside the journal's monitor. */
final class Scan {
    private static final long REST_NANOS = Duration.ofMillis(30).toNanos();

    private final Journal journal;
    private final Selection selection;

    Scan(Journal journal, Selection selection) {
        this.journal = journal;
        this.selection = selection;
    }

    void start() {
        Thread thread = new Thread(this::run, "filter");
        thread.setDaemon(true);
        thread.start();
    }

    private void run() {
        try {
            scan();
        } catch (SearchTooDeepException e) {
            synchronized (journal) {
                selection.failure = "stopped: a regular expression is too deep";
            }
        }
    }

    private void scan() {
        while (isNeeded()) {
            Supplier<Archive.Page> next = journal.pageFrom(selection.frontier);
            if (next == null) {
                LockSupport.parkNanos(REST_NANOS);
            } else {
                take(next.get());
            }
        }
    }

    private boolean isNeeded() {
        synchronized (journal) {
            return journal.selection() == selection && !(journal.isFinished() && selection.frontier == journal.end());
        }
    }

    private void take(Archive.Page page) {
        int[] passing = IntStream.range(
                        (int) Math.max(0, selection.frontier - page.start()),
                        page.entries().size())
                .filter(i -> page.entries().get(i).passes(selection.filter()))
                .toArray();
        synchronized (journal) {
            IntStream.of(passing)
                    .filter(i -> page.start() + i >= journal.first())
                    .forEach(i -> selection.add(page.start() + i, page.entries().get(i)));
            selection.frontier = page.end();
        }
    }
}
