package dgmtap.screen;

import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.Notices;
import dgmtap.screen.widget.Overlay;
import dgmtap.screen.widget.ScrollBar;
import dgmtap.screen.widget.Shortcut;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import dgmtap.text.Columns;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Supplier;

/** Scrollable text that covers the open tab until it is closed: the help, or the log. */
final class TextOverlay implements Overlay {
    private static final String MARKS = """
            Marks
             ERROR warn note  The worst finding of a message.
             sig ok, sig ?    The signature is valid, or its key is not known.
             reversed bytes   The selected field.
             underlined bytes The signature covers them.
             !4d              A finding points at this byte.
             *4d              This byte matches the search, or differs in a comparison.""";
    private static final int KEY_COLUMNS = 18;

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
        List<String> lines = new ArrayList<>();
        for (Shortcut.Scope scope : EnumSet.complementOf(EnumSet.of(Shortcut.Scope.PLAY))) {
            lines.add(scope.title());
            scope.shortcuts().forEach(shortcut -> lines.add(helpLine(shortcut)));
            lines.add("");
        }
        lines.addAll(MARKS.lines().toList());
        return new TextOverlay(() -> lines, KEY_COLUMNS, 0);
    }

    private static String helpLine(Shortcut shortcut) {
        return Columns.fit(" " + String.join(" ", shortcut.shownKeys()), KEY_COLUMNS - 1) + " "
                + shortcut.description();
    }

    static TextOverlay log(Notices notices) {
        return new TextOverlay(
                () -> notices.lines().isEmpty() ? List.of("The log is empty.") : notices.lines(), 0, Integer.MAX_VALUE);
    }

    @Override
    public void draw(Area whole) {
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
            if (headColumns > 0 && !line.startsWith(" ")) {
                area.row(y).add(CellStyle.STRONG.underlined(), line);
            } else {
                area.row(y)
                        .add(CellStyle.ACCENT.bold(), line.substring(0, split))
                        .add(line.substring(split));
            }
        }
        whole.onWheel(direction -> top += direction);
        ScrollBar.draw(whole, top, lines.size());
    }

    @Override
    public List<KeyBinding> bindings() {
        return List.of(
                new KeyBinding(Shortcut.DOWN, () -> top++),
                new KeyBinding(Shortcut.UP, () -> top--),
                new KeyBinding(Shortcut.PAGE_DOWN, "more", () -> top += height),
                new KeyBinding(Shortcut.PAGE_UP, () -> top -= height),
                new KeyBinding(Shortcut.FIRST, () -> top = 0),
                new KeyBinding(Shortcut.LAST, () -> top = Integer.MAX_VALUE));
    }
}
