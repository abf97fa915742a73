package dgmtap.screen.widget;

import dgmtap.terminal.Area;
import dgmtap.terminal.Look;
import java.util.List;

/** Scrolls through rows, one of which is selected. Only those in view are painted. */
public final class ListView {
    private static final int WHEEL_ROWS = 3;

    private final Rows rows;
    private long top;
    private int height = 1;
    private boolean hasJumped;

    public interface Rows {
        default long first() {
            return 0;
        }

        long end();

        long selected();

        void select(long row);

        void paint(Area line, long row);
    }

    public ListView(Rows rows) {
        this.rows = rows;
    }

    /** The selection has not moved there step by step, so what surrounds it is to be shown too. */
    public void noteJump() {
        hasJumped = true;
    }

    /** Scrolls so that the selected row is in view, and returns the first row that is. */
    public long scroll(int rowCount) {
        height = Math.max(1, rowCount);
        long selected = rows.selected();
        boolean isHidden = selected < top || selected >= top + height;
        if ((isHidden && hasJumped) || selected < top - height || selected >= top + 2L * height) {
            top = selected - height / 3;
        }
        hasJumped = false;
        top = Math.max(Math.min(top, selected), selected - height + 1);
        top = Math.max(rows.first(), Math.min(top, rows.end() - height));
        return top;
    }

    /** {@code whenClicked} runs before the row is selected. */
    public void draw(Area area, boolean isFocused, Runnable whenClicked) {
        scroll(area.height());
        for (int y = 0; y < area.height() && top + y < rows.end(); y++) {
            long row = top + y;
            Area line = area.part(0, y, area.width() - 1, 1);
            line.onClick(() -> {
                whenClicked.run();
                rows.select(row);
            });
            boolean isSelected = row == rows.selected();
            rows.paint(line.add(Look.STRONG, isSelected ? "▸" : " ").rest(), row);
            if (isSelected) {
                line.restyle(look -> isFocused ? (look.isBold() ? Look.STRONG : Look.PLAIN).reversed() : look.bold());
            }
        }
        area.onWheel(direction -> page(direction * WHEEL_ROWS));
        ScrollBar.draw(area, top - rows.first(), rows.end() - rows.first());
    }

    public List<KeyBinding> bindings() {
        return List.of(
                new KeyBinding("Down j", () -> move(1)),
                new KeyBinding("Up k", () -> move(-1)),
                new KeyBinding("PageDown Ctrl-f", () -> page(height)),
                new KeyBinding("PageUp Ctrl-b", () -> page(-height)),
                new KeyBinding("Home g", () -> move(-rows.end())),
                new KeyBinding("End G", () -> move(rows.end())));
    }

    private void page(int count) {
        top += count;
        move(count);
    }

    private void move(long count) {
        if (rows.end() > rows.first()) {
            rows.select(Math.max(rows.first(), Math.min(rows.end() - 1, rows.selected() + count)));
        }
    }
}
