package dgmtap.screen.tab;

import dgmtap.journal.ConnectionIndex;
import dgmtap.protocol.Insight;
import dgmtap.screen.pane.EntryText;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.ListView;
import dgmtap.screen.widget.PaneTitle;
import dgmtap.screen.widget.Shortcut;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lists users, lobbies and links with their latest state, above the details of the selected one. */
final class ConnectionsTab implements Tab, ListView.Rows {
    private static final int GROUP_COLUMNS = 11;
    private static final int COUNT_COLUMNS = 9;

    private final Navigator navigator;
    private final ListView list = new ListView(this);
    private List<ConnectionIndex.TrackedProfile> profiles = List.of();
    private ConnectionIndex.@Nullable TrackedProfile chosen;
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
        profiles = navigator.journal.connectionIndex().profiles();
        if (profiles.isEmpty()) {
            area.part(2, 1, area.width(), 1).add("No connections.");
            return;
        }
        nameColumns = Math.min(32, area.width() / 4);
        stateColumns = Math.min(36, area.width() - nameColumns - GROUP_COLUMNS - COUNT_COLUMNS - 6);
        int listRows = Math.min(profiles.size(), area.height() * 3 / 5);
        area.row(0)
                .cell(CellStyle.FAINT, "", GROUP_COLUMNS + 1)
                .cell(CellStyle.FAINT, "Name", nameColumns)
                .cell(CellStyle.FAINT, "State", stateColumns)
                .add(CellStyle.FAINT, EntryText.alignRight("Messages", COUNT_COLUMNS));
        top = list.scroll(listRows);
        list.draw(area.rows(1, listRows), true, () -> {});
        ConnectionIndex.TrackedProfile tracked = profiles.get((int) selected());
        PaneTitle.draw(area.below(1 + listRows).rule(), tracked.profile().name(), false);
        Area rest = area.part(1, 2 + listRows, area.width() - 2, area.height());
        if (!tracked.state().equals(tracked.profile().state())) {
            rest = rest.paragraph(
                    CellStyle.PLAIN,
                    tracked.state() + "; before that: " + tracked.profile().state());
        }
        for (String fact : tracked.profile().facts()) {
            rest = rest.paragraph(CellStyle.PLAIN, fact);
        }
    }

    @Override
    public List<KeyBinding> bindings() {
        List<KeyBinding> bindings = new ArrayList<>(list.bindings());
        Set<Long> connections =
                profiles.isEmpty() ? Set.of() : profiles.get((int) selected()).connections();
        if (!connections.isEmpty()) {
            String numbers = connections.stream().map(String::valueOf).collect(Collectors.joining(", "));
            bindings.add(new KeyBinding(
                    Shortcut.FOLLOW_CONNECTION,
                    "follow it",
                    () -> navigator.listMatches("connection in {" + numbers + "}")));
        }
        return bindings;
    }

    @Override
    public long end() {
        return profiles.size();
    }

    @Override
    public long selected() {
        return Math.max(0, chosen == null ? 0 : profiles.indexOf(chosen));
    }

    @Override
    public void select(long row) {
        chosen = profiles.get((int) row);
    }

    @Override
    public void paint(Area line, long row) {
        ConnectionIndex.TrackedProfile tracked = profiles.get((int) row);
        Insight.Profile profile = tracked.profile();
        boolean beginsGroup =
                row == top || !profiles.get((int) row - 1).profile().group().equals(profile.group());
        boolean hasEnded = !tracked.state().equals(profile.state());
        line.cell(CellStyle.STRONG, beginsGroup ? profile.group() : "", GROUP_COLUMNS)
                .cell(EntryText.styleOf(profile.name()), shorten(profile.name()), nameColumns)
                .cell(hasEnded ? CellStyle.FAINT : CellStyle.PLAIN, tracked.state(), stateColumns)
                .add(EntryText.alignRight(Words.number(tracked.messageCount()), COUNT_COLUMNS) + "  ");
        if (line.rest().width() > GROUP_COLUMNS && !profile.facts().isEmpty()) {
            line.add(CellStyle.FAINT, profile.facts().get(0));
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
