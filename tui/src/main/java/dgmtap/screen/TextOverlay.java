package dgmtap.screen;

import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.Notices;
import dgmtap.screen.widget.ScrollBar;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import java.util.List;
import java.util.function.Supplier;

/** Scrollable text that covers the open tab until it is closed: the help, or the log. */
final class TextOverlay {
    private static final String HELP = """
            1-5 or a click   Messages, Findings, Connections, Sequence, Game
            ↑ ↓  j k         move; PgUp PgDn, g G and the wheel go further
            Tab              next pane: list, fields, bytes. ← → fold and unfold fields
            n N              next and previous finding
            r                go to a reply's request, or a signature's key
            Enter            on a field with →, go there: a hash leads to its round
            Backspace        go back
            /                filter, as in: type == ROUND && sender == Bob
                             Tab completes, ↑ recalls, Esc clears
            h                hide or show idle messages: empty rounds and keep-alives
            Space            when live, pause or follow
            e                export what the filter shows, as a JSON trace
            b                in the proxy, hold messages by a filter; then in tab 6,
                             f forwards, d drops, Enter edits a field, c clears
            ← →  [ ]         in the Game tab, step by round, and by game
            L                the log            q  quit

            In the list      ERROR, warn, note: its worst finding. sig ok: signed and
                             verified. sig ?: the key is not known
            In the bytes     reversed: the field. Underlined: signed. Bold: a finding""";
    private static final int KEY_COLUMNS = 17;

    private final Supplier<List<String>> paragraphs;
    /** The width of the highlighted column of keys. If it is 0 there is none, and long lines are wrapped. */
    private final int headColumns;

    private int top;
    private int height;

    private TextOverlay(Supplier<List<String>> paragraphs, int headColumns, int top) {
        this.paragraphs = paragraphs;
        this.headColumns = headColumns;
        this.top = top;
    }

    static TextOverlay help() {
        return new TextOverlay(() -> HELP.lines().toList(), KEY_COLUMNS, 0);
    }

    static TextOverlay log(Notices notices) {
        return new TextOverlay(
                () -> notices.lines().isEmpty() ? List.of("The log is empty.") : notices.lines(), 0, Integer.MAX_VALUE);
    }

    void draw(Area whole) {
        Area area = whole.columns(1, whole.width() - 2);
        List<String> lines = headColumns > 0
                ? paragraphs.get()
                : paragraphs.get().stream()
                        .flatMap(text -> area.wrap(text).stream())
                        .toList();
        height = area.height();
        top = Area.clamp(top, 0, Math.max(0, lines.size() - height));
        for (int y = 0; y < height && top + y < lines.size(); y++) {
            String line = lines.get(top + y);
            int split = Math.min(headColumns, line.length());
            area.row(y).add(CellStyle.ACCENT.bold(), line.substring(0, split)).add(line.substring(split));
        }
        whole.onWheel(direction -> top += direction);
        ScrollBar.draw(whole, top, lines.size());
    }

    List<KeyBinding> bindings() {
        return List.of(
                new KeyBinding("Down j", () -> top++),
                new KeyBinding("Up k", () -> top--),
                new KeyBinding("PageDown", () -> top += height),
                new KeyBinding("PageUp", () -> top -= height));
    }
}
