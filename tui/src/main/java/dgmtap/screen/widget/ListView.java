package dgmtap.screen.widget;

import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import java.util.List;

/** A scrolling list with one selected row. Only the visible rows are painted, so it may be of any length. */
public final class ListView {
    private static final int WHEEL_ROWS = 3;

    private final Rows rows;
    private long top;
    private int height = 1;
    private boolean hasJumped;

    /** The content of a list, and its selection. */
    public interface Rows {
        /** Returns the number of the first row. */
        default long first() {
            return 0;
        }

        /** Returns the number after that of the last row. */
        long end();

        long selected();

        void select(long row);

        /** Draws a row into an area that is one line high. */
        void paint(Area line, long row);
    }

    public ListView(Rows rows) {
        this.rows = rows;
    }

    /**
     * Notes that the selection has jumped. If it is out of view, the next draw shows it a third of the way down, with
     * its context, and not at the edge.
     */
    public void markJump() {
        hasJumped = true;
    }

    /** Scrolls so that the selected row is among {@code rowCount} visible ones, and returns the first of those. */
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

    /** Draws the visible rows. A click on a row runs {@code whenClicked}, and then selects the row. */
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
            rows.paint(line.add(CellStyle.STRONG, isSelected ? "▸" : " ").rest(), row);
            if (isSelected) {
                line.restyle(style ->
                        isFocused ? (style.isBold() ? CellStyle.STRONG : CellStyle.PLAIN).reversed() : style.bold());
            }
        }
        area.onWheel(direction -> page(direction * WHEEL_ROWS));
        ScrollBar.draw(area, top - rows.first(), rows.end() - rows.first());
    }

    /** Returns the keys that move the selection. */
    public List<KeyBinding> bindings() {
        return List.of(
                new KeyBinding(Shortcut.DOWN, () -> move(1)),
                new KeyBinding(Shortcut.UP, () -> move(-1)),
                new KeyBinding(Shortcut.PAGE_DOWN, () -> page(height)),
                new KeyBinding(Shortcut.PAGE_UP, () -> page(-height)),
                new KeyBinding(Shortcut.FIRST, () -> move(-rows.end())),
                new KeyBinding(Shortcut.LAST, () -> move(rows.end())));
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
