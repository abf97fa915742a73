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

/** The entries that pass a filter, as far as they have been tried. */
public final class Selection {
    private final Filter filter;
    private final Positions rows = new Positions();
    private final Positions withFindings = new Positions();
    private final Positions steps = new Positions();
    private final NavigableMap<Long, Fold> folds = new TreeMap<>();
    private @Nullable Fold growing;
    private long messageCount;

    /** The first position that has not been tried. */
    long frontier;

    @Nullable
    String failure;

    Selection(Filter filter) {
        this.filter = filter;
    }

    /** Recurring messages are folded unless they have an error. */
    static boolean folds(Entry entry) {
        return entry instanceof Entry.Said said
                && said.message().content().interest() != Content.Interest.NOTABLE
                && entry.findings().stream().noneMatch(finding -> finding.severity() == Severity.ERROR);
    }

    void add(long position, Entry entry) {
        rows.add(position);
        messageCount += entry instanceof Entry.Said ? 1 : 0;
        if (!entry.findings().isEmpty()) {
            withFindings.add(position);
        }
        boolean folded = folds(entry);
        if (!folded || growing == null) {
            steps.add(position);
            growing = folded ? new Fold() : null;
        }
        if (growing != null && entry instanceof Entry.Said said) {
            growing.add(position, said.message());
            folds.put(steps.get(steps.endRow() - 1), growing);
        }
    }

    void forgetBefore(long position) {
        // A fold that began earlier lives on, from the first of its rows that is left.
        Map.Entry<Long, Fold> cut = folds.lowerEntry(position);
        Stream.of(rows, withFindings).forEach(each -> each.forgetBefore(position));
        folds.headMap(position).clear();
        if (cut != null && cut.getValue().lastPosition() >= position) {
            long start = rows.get(rows.firstRow());
            steps.forgetBefore(cut.getKey());
            steps.replaceFirst(start);
            folds.put(start, cut.getValue());
        } else {
            steps.forgetBefore(position);
            growing = steps.isEmpty() ? null : growing;
        }
    }

    public Filter filter() {
        return filter;
    }

    /** Why the filter has stopped short, if it has. */
    public Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    public long messageCount() {
        return messageCount;
    }

    public Positions rows() {
        return rows;
    }

    public Positions withFindings() {
        return withFindings;
    }

    /** The rows again, with only the first of each fold. */
    public Positions steps() {
        return steps;
    }

    /** The fold that starts here, if it has more than one message. */
    public Optional<Fold> foldAt(long position) {
        return Optional.ofNullable(folds.get(position)).filter(fold -> fold.count() > 1);
    }
}
