package dgmtap.screen.tab;

import dgmtap.journal.Entry;
import dgmtap.journal.Fold;
import dgmtap.journal.Journal;
import dgmtap.journal.Positions;
import dgmtap.journal.Selection;
import dgmtap.screen.pane.EntryText;
import dgmtap.screen.pane.StatusLabel;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.ListView;
import dgmtap.stream.Side;
import dgmtap.terminal.Area;
import dgmtap.terminal.Look;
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
 * A ladder diagram: a lifeline for each party, an arrow for each message, and a band for each run of recurring ones.
 */
final class SequenceTab implements Tab, ListView.Rows {
    private static final int TIME_COLUMNS = 8;
    private static final int MIN_LANE_COLUMNS = 7;
    private static final int MAX_LANE_COLUMNS = 16;
    private static final int MIN_LABEL_COLUMNS = 26;

    private final Navigator navigator;
    private final Journal journal;
    private final ListView list = new ListView(this);
    /** Parties keep their lanes while there is room, so that the ladder stays still as it scrolls. */
    private final List<String> lanes = new ArrayList<>();

    private @Nullable Selection laidOut;
    private int laneColumns;

    SequenceTab(Navigator navigator) {
        this.navigator = navigator;
        this.journal = navigator.journal;
    }

    @Override
    public String title() {
        return "Sequence";
    }

    @Override
    public boolean staysOpenOnNextFinding() {
        return true;
    }

    private Positions steps() {
        return journal.selection().steps();
    }

    @Override
    public void draw(Area area) {
        if (steps().isEmpty()) {
            area.part(2, 1, area.width(), 1).add("No messages to show.");
            return;
        }
        int room = area.width() - TIME_COLUMNS - MIN_LABEL_COLUMNS;
        assignLanes(list.scroll(area.height() - 1), area.height() - 1, Math.max(2, room / MIN_LANE_COLUMNS));
        laneColumns = Area.clamp(room * 3 / 4 / Math.max(1, lanes.size()), MIN_LANE_COLUMNS, MAX_LANE_COLUMNS);
        area.row(0).add(Look.FAINT, EntryText.right("Time", TIME_COLUMNS + 1));
        for (int lane = 0; lane < lanes.size(); lane++) {
            String name = EntryText.shorten(lanes.get(lane), laneColumns - 1);
            int columns = Math.min(laneColumns - 1, Area.widthOf(name));
            area.part(1 + TIME_COLUMNS + centre(lane) - columns / 2, 0, columns, 1)
                    .add(EntryText.lookOf(lanes.get(lane)).bold(), name);
        }
        list.draw(area.below(1), true, () -> {});
    }

    /** If not all fit, those of the arrows nearest to the selected row come first. */
    private void assignLanes(long top, int rowCount, int capacity) {
        List<Long> rows =
                LongStream.range(top, Math.min(end(), top + rowCount)).boxed().toList();
        Set<String> needed = rows.stream()
                .sorted(Comparator.comparing((Long row) ->
                                journal.selection().foldAt(steps().get(row)).isPresent())
                        .thenComparingLong(row -> Math.abs(row - selected())))
                .flatMap(this::parties)
                .distinct()
                .limit(capacity)
                .collect(Collectors.toSet());
        // An address gives way to a name once its owner has logged in.
        lanes.removeIf(name -> laidOut != journal.selection() || (name.contains(":") && !needed.contains(name)));
        laidOut = journal.selection();
        rows.stream()
                .flatMap(this::parties)
                .distinct()
                .filter(name -> needed.contains(name) && !lanes.contains(name))
                .forEach(lanes::add);
        for (Iterator<String> each = lanes.iterator(); each.hasNext() && lanes.size() > capacity; ) {
            if (!needed.contains(each.next())) {
                each.remove();
            }
        }
        lanes.sort(String.CASE_INSENSITIVE_ORDER);
    }

    private Stream<String> parties(long row) {
        long position = steps().get(row);
        return journal.selection()
                .foldAt(position)
                .map(fold -> fold.connections().stream()
                        .flatMap(number -> Stream.of(Side.values())
                                .map(side -> journal.directory().name(number, side))))
                .orElseGet(() -> EntryText.parties(journal.directory(), journal.get(position)).stream());
    }

    private int centre(int lane) {
        return lane * laneColumns + laneColumns / 2 + 1;
    }

    @Override
    public void paint(Area line, long row) {
        long position = steps().get(row);
        Entry entry = journal.get(position);
        line.add(Look.FAINT, EntryText.right(EntryText.time(journal, entry), TIME_COLUMNS));
        Area ladder = line.columns(TIME_COLUMNS, lanes.size() * laneColumns + 1);
        Area label = line.columns(TIME_COLUMNS + ladder.width(), line.width());
        IntStream.range(0, lanes.size())
                .forEach(lane -> ladder.columns(centre(lane), 1).add(Look.FAINT, "│"));
        List<Integer> ends = parties(row).map(lanes::indexOf).toList();
        Optional<Fold> fold = journal.selection().foldAt(position);
        if (fold.isPresent()) {
            band(ladder, ends.stream().filter(lane -> lane >= 0).sorted().toList());
            describe(label, fold.get());
            return;
        } else if (ends.contains(-1) || ends.stream().distinct().count() == 1) {
            label.add(String.join(" → ", parties(row).toList()) + " ");
        } else if (!ends.isEmpty()) {
            arrow(ladder, ends.get(0), ends.get(1), entry);
        }
        EntryText.describe(
                label,
                entry,
                entry instanceof Entry.Said said ? said.message().type().length() : 0);
    }

    private void arrow(Area ladder, int from, int to, Entry entry) {
        Look look = entry.findings().isEmpty()
                ? EntryText.lookOf(lanes.get(from))
                : StatusLabel.of(entry).look();
        boolean hangsUp = entry instanceof Entry.Happened;
        int left = centre(Math.min(from, to));
        String shaft = (hangsUp ? "╌" : "─").repeat(Math.abs(centre(from) - centre(to)) - 2);
        String arrow = from < to ? "├" + shaft + (hangsUp ? "×" : "▶") : (hangsUp ? "×" : "◀") + shaft + "┤";
        ladder.columns(from < to ? left : left + 1, arrow.length()).add(hangsUp ? Look.FAINT : look, arrow);
    }

    private void band(Area ladder, List<Integer> involved) {
        if (!involved.isEmpty()) {
            int left = centre(involved.get(0));
            ladder.columns(left, centre(involved.get(involved.size() - 1)) - left)
                    .fill(Look.FAINT, "░");
            involved.forEach(lane -> ladder.columns(centre(lane), 1).add(EntryText.lookOf(lanes.get(lane)), "█"));
        }
    }

    private void describe(Area label, Fold fold) {
        fold.countsByType()
                .forEach((type, count) -> label.add(Look.STRONG, type).add(" ×" + Words.number(count) + " "));
        if (fold.findingCount() > 0) {
            label.add(Look.WARNING, "[" + Words.count(fold.findingCount(), "finding") + "] ");
        }
        if (journal.get(fold.lastPosition()) instanceof Entry.Said last
                && !last.message().content().summary().isEmpty()) {
            label.add(Look.FAINT, "up to " + last.message().content().summary().replaceFirst(",.*", ""));
        }
    }

    @Override
    public List<KeyBinding> bindings() {
        List<KeyBinding> bindings = new ArrayList<>(list.bindings());
        if (!steps().isEmpty()) {
            bindings.add(new KeyBinding("Enter", "open", () -> navigator.jump(navigator.shown())));
        }
        return bindings;
    }

    @Override
    public long first() {
        return steps().firstRow();
    }

    @Override
    public long end() {
        return steps().endRow();
    }

    @Override
    public long selected() {
        return steps().rowUpTo(navigator.now());
    }

    @Override
    public void select(long row) {
        navigator.moveTo(steps().get(Math.max(first(), row)));
    }
}
