package dgmtap.screen.tab;

import dgmtap.journal.Directory;
import dgmtap.protocol.Insight;
import dgmtap.screen.pane.EntryText;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.ListView;
import dgmtap.screen.widget.PaneTitle;
import dgmtap.terminal.Area;
import dgmtap.terminal.Look;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Users, rooms and links as they stand now, above all that is known of the selected one. */
final class ConnectionsTab implements Tab, ListView.Rows {
    private static final int GROUP_COLUMNS = 11;
    private static final int COUNT_COLUMNS = 9;

    private final Navigator navigator;
    private final ListView list = new ListView(this);
    private List<Directory.Subject> subjects = List.of();
    private Directory.@Nullable Subject chosen;
    private long top;
    private int nameColumns;
    private int stateColumns;

    ConnectionsTab(Navigator navigator) {
        this.navigator = navigator;
    }

    @Override
    public String title() {
        return "Connections";
    }

    @Override
    public void draw(Area area) {
        subjects = navigator.journal.directory().subjects();
        if (subjects.isEmpty()) {
            area.part(2, 1, area.width(), 1).add("No connections.");
            return;
        }
        nameColumns = Math.min(32, area.width() / 4);
        stateColumns = Math.min(36, area.width() - nameColumns - GROUP_COLUMNS - COUNT_COLUMNS - 6);
        int listRows = Math.min(subjects.size(), area.height() * 3 / 5);
        area.row(0)
                .cell(Look.FAINT, "", GROUP_COLUMNS + 1)
                .cell(Look.FAINT, "Name", nameColumns)
                .cell(Look.FAINT, "State", stateColumns)
                .add(Look.FAINT, EntryText.right("Messages", COUNT_COLUMNS));
        top = list.scroll(listRows);
        list.draw(area.rows(1, listRows), true, () -> {});
        Directory.Subject subject = subjects.get((int) selected());
        PaneTitle.draw(area.below(1 + listRows).rule(), subject.profile().name(), false);
        Area rest = area.part(1, 2 + listRows, area.width() - 2, area.height());
        if (!subject.state().equals(subject.profile().state())) {
            rest = rest.paragraph(
                    Look.PLAIN,
                    subject.state() + "; before that: " + subject.profile().state());
        }
        for (String fact : subject.profile().facts()) {
            rest = rest.paragraph(Look.PLAIN, fact);
        }
    }

    @Override
    public List<KeyBinding> bindings() {
        List<KeyBinding> bindings = new ArrayList<>(list.bindings());
        Set<Long> connections =
                subjects.isEmpty() ? Set.of() : subjects.get((int) selected()).connections();
        if (!connections.isEmpty()) {
            String numbers = connections.stream().map(String::valueOf).collect(Collectors.joining(", "));
            bindings.add(
                    new KeyBinding("Enter", "follow it", () -> navigator.narrowTo("connection in {" + numbers + "}")));
        }
        return bindings;
    }

    @Override
    public long end() {
        return subjects.size();
    }

    @Override
    public long selected() {
        return Math.max(0, chosen == null ? 0 : subjects.indexOf(chosen));
    }

    @Override
    public void select(long row) {
        chosen = subjects.get((int) row);
    }

    @Override
    public void paint(Area line, long row) {
        Directory.Subject subject = subjects.get((int) row);
        Insight.Profile profile = subject.profile();
        boolean beginsGroup =
                row == top || !subjects.get((int) row - 1).profile().group().equals(profile.group());
        boolean hasEnded = !subject.state().equals(profile.state());
        line.cell(Look.STRONG, beginsGroup ? profile.group() : "", GROUP_COLUMNS)
                .cell(EntryText.lookOf(profile.name()), shorten(profile.name()), nameColumns)
                .cell(hasEnded ? Look.FAINT : Look.PLAIN, subject.state(), stateColumns)
                .add(EntryText.right(Words.number(subject.messageCount()), COUNT_COLUMNS) + "  ");
        if (line.rest().width() > GROUP_COLUMNS && !profile.facts().isEmpty()) {
            line.add(Look.FAINT, profile.facts().get(0));
        }
    }

    private String shorten(String name) {
        String[] ends = name.split(" > ", 2);
        int columns = (nameColumns - 3 * (ends.length - 1)) / ends.length;
        return name.length() <= nameColumns
                ? name
                : Stream.of(ends).map(end -> EntryText.shorten(end, columns)).collect(Collectors.joining(" > "));
    }
}
