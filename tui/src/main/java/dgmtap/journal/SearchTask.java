package dgmtap.journal;

import dgmtap.filter.SearchTooDeepException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds the nearest entry that passes a test, on a background thread. It wraps around at the journal's ends, and covers
 * the entries that were there when it started. The test runs without the journal's monitor.
 */
public final class SearchTask {
    private final Journal journal;
    private final Predicate<Entry> test;
    private final int direction;
    private final long first;
    private final long count;
    private volatile long testedCount;
    private volatile OptionalLong result = OptionalLong.empty();
    private volatile @Nullable String failure;
    private volatile boolean isDone;

    private SearchTask(Journal journal, Predicate<Entry> test, int direction) {
        this.journal = journal;
        this.test = test;
        this.direction = direction;
        this.first = journal.first();
        this.count = journal.end() - first;
    }

    /**
     * Starts a search. The caller holds the journal's monitor.
     *
     * @param from the first position to test
     * @param direction 1 to search forwards, -1 to search backwards
     */
    public static SearchTask start(Journal journal, Predicate<Entry> test, long from, int direction) {
        SearchTask task = new SearchTask(journal, test, direction);
        Thread thread = new Thread(() -> task.run(from), "search");
        thread.setDaemon(true);
        thread.start();
        return task;
    }

    private void run(long from) {
        try {
            result = scan(from);
        } catch (SearchTooDeepException e) {
            failure = "a regular expression in the filter is too deep";
        } finally {
            isDone = true;
        }
    }

    private OptionalLong scan(long from) {
        EntryStore.Page page = new EntryStore.Page(0, List.of());
        for (long step = 0; step < count && !isDone; step++) {
            long position = first + Math.floorMod(from - first + direction * step, count);
            if (!page.contains(position)) {
                Supplier<EntryStore.Page> next = journal.pageWith(position);
                page = next == null ? page : next.get();
            }
            if (page.contains(position) && test.test(page.entries().get((int) (position - page.start())))) {
                return OptionalLong.of(position);
            }
            testedCount = step;
        }
        return OptionalLong.empty();
    }

    public void cancel() {
        isDone = true;
    }

    public boolean isDone() {
        return isDone;
    }

    /** Returns the share of the entries that has been tested, from 0 to 1. */
    public double progress() {
        return testedCount / (double) Math.max(1, count);
    }

    /** Returns the position that was found, once the search is done. It may have been evicted since. */
    public OptionalLong result() {
        return result;
    }

    /** Returns why the search stopped before the end, if it did. */
    public Optional<String> failure() {
        return Optional.ofNullable(failure);
    }
}
