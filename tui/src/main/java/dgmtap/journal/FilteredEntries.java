package dgmtap.journal;

import dgmtap.filter.Filter;
import dgmtap.finding.Severity;
import dgmtap.protocol.Content;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The positions of the entries that pass a filter. They grow as the filter is applied to more of the journal. Callers
 * hold the journal's monitor.
 */
public final class FilteredEntries {
    private final Filter filter;
    private final boolean folds;
    private final PositionList rows = new PositionList();
    private final PositionList withFindings = new PositionList();
    private final PositionList foldedRows = new PositionList();
    private final NavigableMap<Long, FoldedRun> runsByStart = new TreeMap<>();
    /** The run that the next routine message joins; null if the last entry was not routine. */
    private @Nullable FoldedRun openRun;

    private long messageCount;

    /** The first position that the filter has not been applied to. */
    long nextPosition;

    @Nullable
    String failure;

    FilteredEntries(Filter filter, boolean folds) {
        this.folds = folds;
        this.filter = filter;
    }

    /** Whether an entry may be part of a {@link FoldedRun}: it is a routine message without an error. */
    static boolean isFoldable(Entry entry) {
        return entry instanceof Entry.MessageEntry messageEntry
                && messageEntry.message().content().interest() != Content.Interest.NOTABLE
                && entry.findings().stream().noneMatch(finding -> finding.severity() == Severity.ERROR);
    }

    void add(long position, Entry entry) {
        rows.add(position);
        messageCount += entry instanceof Entry.MessageEntry ? 1 : 0;
        if (!entry.findings().isEmpty()) {
            withFindings.add(position);
        }
        if (!folds) {
            return;
        }
        boolean folded = isFoldable(entry);
        if (!folded || openRun == null) {
            foldedRows.add(position);
            openRun = folded ? new FoldedRun() : null;
        }
        if (openRun != null && entry instanceof Entry.MessageEntry messageEntry) {
            openRun.add(position, messageEntry.message());
            runsByStart.put(foldedRows.get(foldedRows.endRow() - 1), openRun);
        }
    }

    void evictBefore(long position) {
        // A run that began before this position is kept, and starts at the first of its rows that remains.
        Map.Entry<Long, FoldedRun> earlierRun = runsByStart.lowerEntry(position);
        Stream.of(rows, withFindings).forEach(each -> each.evictBefore(position));
        runsByStart.headMap(position).clear();
        if (earlierRun != null && earlierRun.getValue().lastPosition() >= position) {
            long start = rows.get(rows.firstRow());
            foldedRows.evictBefore(earlierRun.getKey());
            foldedRows.replaceFirst(start);
            runsByStart.put(start, earlierRun.getValue());
        } else {
            foldedRows.evictBefore(position);
            openRun = foldedRows.isEmpty() ? null : openRun;
        }
    }

    public Filter filter() {
        return filter;
    }

    /** Returns why filtering stopped before the end, if it did. */
    public Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    public long messageCount() {
        return messageCount;
    }

    /** Returns all entries that passed. */
    public PositionList rows() {
        return rows;
    }

    /** Returns the entries that passed and have a finding. */
    public PositionList withFindings() {
        return withFindings;
    }

    /** Returns the entries that passed, with each folded run reduced to its first message if runs are folded. */
    public PositionList foldedRows() {
        return folds ? foldedRows : rows;
    }

    /** Returns the folded run that starts at a position, if it has more than one message. */
    public Optional<FoldedRun> runAt(long position) {
        return Optional.ofNullable(runsByStart.get(position)).filter(fold -> fold.count() > 1);
    }
}
