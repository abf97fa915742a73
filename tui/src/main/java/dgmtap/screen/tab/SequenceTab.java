package dgmtap.screen.tab;

import dgmtap.journal.Entry;
import dgmtap.journal.FilteredEntries;
import dgmtap.journal.FoldedRun;
import dgmtap.journal.Journal;
import dgmtap.journal.PositionList;
import dgmtap.screen.pane.EntryText;
import dgmtap.screen.pane.StatusLabel;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.ListView;
import dgmtap.screen.widget.Shortcut;
import dgmtap.stream.Side;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A sequence diagram: a vertical lifeline for each party, an arrow for each message, and a band for each folded run of
 * routine messages.
 */
final class SequenceTab implements Tab, ListView.Rows {
    private static final int TIME_COLUMNS = 8;
    private static final int MIN_LIFELINE_COLUMNS = 7;
    private static final int MAX_LIFELINE_COLUMNS = 16;
    private static final int MIN_LABEL_COLUMNS = 26;

    private final Navigator navigator;
    private final Journal journal;
    private final ListView list = new ListView(this);
    /** The parties that have a lifeline. They keep it while there is space, so that scrolling does not shift them. */
    private final List<String> lifelines = new ArrayList<>();

    private @Nullable FilteredEntries laidOutFor;
    private int lifelineColumns;

    SequenceTab(Navigator navigator) {
        this.navigator = navigator;
        this.journal = navigator.journal;
    }

    @Override
    public String title() {
        return "Sequence";
    }

    /** A finding inside a folded run has no row here. */
    @Override
    public boolean staysOpenOnNextFinding() {
        return journal.filtered()
                .runAt(foldedRows().isEmpty() ? -1 : foldedRows().get(selected()))
                .isEmpty();
    }

    private PositionList foldedRows() {
        return journal.filtered().foldedRows();
    }

    @Override
    public void draw(Area area) {
        if (foldedRows().isEmpty()) {
            area.part(2, 1, area.width() - 4, area.height()).paragraph(CellStyle.STRONG, navigator.whyEmpty());
            return;
        }
        int freeColumns = area.width() - TIME_COLUMNS - MIN_LABEL_COLUMNS;
        assignLifelines(
                list.scroll(area.height() - 1), area.height() - 1, Math.max(2, freeColumns / MIN_LIFELINE_COLUMNS));
        lifelineColumns = Area.clamp(
                freeColumns * 3 / 4 / Math.max(1, lifelines.size()), MIN_LIFELINE_COLUMNS, MAX_LIFELINE_COLUMNS);
        area.row(0).add(CellStyle.FAINT, EntryText.alignRight("Time", TIME_COLUMNS + 1));
        for (int lifeline = 0; lifeline < lifelines.size(); lifeline++) {
            String name = EntryText.shorten(lifelines.get(lifeline), lifelineColumns - 1);
            int columns = Math.min(lifelineColumns - 1, Area.widthOf(name));
            area.part(1 + TIME_COLUMNS + centre(lifeline) - columns / 2, 0, columns, 1)
                    .add(EntryText.styleOf(lifelines.get(lifeline)).bold(), name);
        }
        list.draw(area.below(1), true, () -> {});
    }

    /**
     * Gives lifelines to the parties in the visible rows. If not all fit, prefers those of the arrows nearest to the
     * selected row.
     */
    private void assignLifelines(long top, int rowCount, int capacity) {
        List<Long> rows =
                LongStream.range(top, Math.min(end(), top + rowCount)).boxed().toList();
        Set<String> needed = rows.stream()
                .sorted(Comparator.comparing((Long row) ->
                                journal.filtered().runAt(foldedRows().get(row)).isPresent())
                        .thenComparingLong(row -> Math.abs(row - selected())))
                .flatMap(this::endNames)
                .distinct()
                .limit(capacity)
                .collect(Collectors.toSet());
        // Start afresh under a new filter. Drop an unused address, since a name replaces it once its owner logs in.
        lifelines.removeIf(name -> laidOutFor != journal.filtered() || (name.contains(":") && !needed.contains(name)));
        laidOutFor = journal.filtered();
        rows.stream()
                .flatMap(this::endNames)
                .distinct()
                .filter(name -> needed.contains(name) && !lifelines.contains(name))
                .forEach(lifelines::add);
        for (Iterator<String> each = lifelines.iterator(); each.hasNext() && lifelines.size() > capacity; ) {
            if (!needed.contains(each.next())) {
                each.remove();
            }
        }
        lifelines.sort(String.CASE_INSENSITIVE_ORDER);
    }

    private Stream<String> endNames(long row) {
        long position = foldedRows().get(row);
        return journal.filtered()
                .runAt(position)
                .map(run -> run.connections().stream()
                        .flatMap(number -> Stream.of(Side.values())
                                .map(side -> journal.connectionIndex().name(number, side))))
                .orElseGet(() -> EntryText.endNames(journal.connectionIndex(), journal.get(position)).stream());
    }

    private int centre(int lifeline) {
        return lifeline * lifelineColumns + lifelineColumns / 2 + 1;
    }

    @Override
    public void paint(Area line, long row) {
        long position = foldedRows().get(row);
        Entry entry = journal.get(position);
        line.add(CellStyle.FAINT, EntryText.alignRight(EntryText.time(journal, entry), TIME_COLUMNS));
        Area diagram = line.columns(TIME_COLUMNS, lifelines.size() * lifelineColumns + 1);
        Area label = line.columns(TIME_COLUMNS + diagram.width(), line.width());
        IntStream.range(0, lifelines.size())
                .forEach(lifeline -> diagram.columns(centre(lifeline), 1).add(CellStyle.FAINT, "│"));
        List<Integer> ends = endNames(row).map(lifelines::indexOf).toList();
        Optional<FoldedRun> run = journal.filtered().runAt(position);
        if (run.isPresent()) {
            drawBand(
                    diagram,
                    ends.stream().filter(lifeline -> lifeline >= 0).sorted().toList());
            describe(label, run.get());
            return;
        } else if (ends.contains(-1) || ends.stream().distinct().count() == 1) {
            label.add(String.join(" → ", endNames(row).toList()) + " ");
        } else if (!ends.isEmpty()) {
            drawArrow(diagram, ends.get(0), ends.get(1), entry);
        }
        EntryText.describe(
                label,
                entry,
                entry instanceof Entry.MessageEntry messageEntry
                        ? messageEntry.message().type().length()
                        : 0);
    }

    private void drawArrow(Area diagram, int from, int to, Entry entry) {
        CellStyle style = entry.findings().isEmpty()
                ? EntryText.styleOf(lifelines.get(from))
                : StatusLabel.of(entry).style();
        boolean closesConnection = entry instanceof Entry.EventEntry;
        int left = centre(Math.min(from, to));
        String shaft = (closesConnection ? "╌" : "─").repeat(Math.abs(centre(from) - centre(to)) - 2);
        String arrow =
                from < to ? "├" + shaft + (closesConnection ? "×" : "▶") : (closesConnection ? "×" : "◀") + shaft + "┤";
        diagram.columns(from < to ? left : left + 1, arrow.length())
                .add(closesConnection ? CellStyle.FAINT : style, arrow);
    }

    private void drawBand(Area diagram, List<Integer> involved) {
        if (!involved.isEmpty()) {
            int left = centre(involved.get(0));
            diagram.columns(left, centre(involved.get(involved.size() - 1)) - left)
                    .fill(CellStyle.FAINT, "░");
            involved.forEach(lifeline ->
                    diagram.columns(centre(lifeline), 1).add(EntryText.styleOf(lifelines.get(lifeline)), "█"));
        }
    }

    private void describe(Area label, FoldedRun run) {
        run.countsByType()
                .forEach((type, count) -> label.add(CellStyle.STRONG, type).add(" ×" + Words.number(count) + " "));
        if (run.findingCount() > 0) {
            label.add(CellStyle.WARNING, "[" + Words.count(run.findingCount(), "finding") + "] ");
        }
        if (journal.get(run.lastPosition()) instanceof Entry.MessageEntry last
                && !last.message().content().summary().isEmpty()) {
            label.add(
                    CellStyle.FAINT,
                    "up to " + last.message().content().summary().replaceFirst(",.*", ""));
        }
    }

    @Override
    public List<KeyBinding> bindings() {
        List<KeyBinding> bindings = new ArrayList<>(list.bindings());
        if (!foldedRows().isEmpty()) {
            bindings.add(
                    new KeyBinding(Shortcut.OPEN_MESSAGE, "open", () -> navigator.jump(navigator.selectedPosition())));
        }
        return bindings;
    }

    @Override
    public long first() {
        return foldedRows().firstRow();
    }

    @Override
    public long end() {
        return foldedRows().endRow();
    }

    @Override
    public long selected() {
        return foldedRows().rowUpTo(navigator.currentPosition());
    }

    @Override
    public void select(long row) {
        navigator.moveTo(foldedRows().get(Math.max(first(), row)));
    }
}
