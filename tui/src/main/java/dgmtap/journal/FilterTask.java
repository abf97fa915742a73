package dgmtap.journal;

import dgmtap.filter.Filter;
import dgmtap.filter.SearchTooDeepException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Applies a filter to a journal's entries on a background thread, until the filter is replaced or the finished journal
 * has been read to its end. The filter runs without the journal's monitor, so a slow one does not block the screen.
 */
final class FilterTask {
    private static final long POLL_NANOS = Duration.ofMillis(30).toNanos();

    private final Journal journal;
    private final FilteredEntries filtered;

    FilterTask(Journal journal, FilteredEntries filtered) {
        this.journal = journal;
        this.filtered = filtered;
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
                filtered.failure = "stopped: a regular expression is too deep";
            }
        }
    }

    private void scan() {
        while (isNeeded()) {
            Supplier<EntryStore.Page> next = journal.pageFrom(filtered.nextPosition);
            if (next == null) {
                LockSupport.parkNanos(POLL_NANOS);
            } else {
                filterPage(next.get());
            }
        }
    }

    private boolean isNeeded() {
        synchronized (journal) {
            return journal.filtered() == filtered && !(journal.isFinished() && filtered.nextPosition == journal.end());
        }
    }

    private void filterPage(EntryStore.Page page) {
        Filter filter = journal.timed(filtered.filter());
        int[] passing = IntStream.range(
                        (int) Math.max(0, filtered.nextPosition - page.start()),
                        page.entries().size())
                .filter(i -> page.entries().get(i).passes(filter))
                .toArray();
        synchronized (journal) {
            IntStream.of(passing)
                    .filter(i -> page.start() + i >= journal.first())
                    .forEach(i -> filtered.add(page.start() + i, page.entries().get(i)));
            filtered.nextPosition = page.end();
        }
    }
}
