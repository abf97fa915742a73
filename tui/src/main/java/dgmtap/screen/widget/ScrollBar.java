package dgmtap.screen.widget;

import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;

/** A mark in an area's last column that shows how far its content is scrolled. */
public final class ScrollBar {
    private ScrollBar() {}

    /** Draws the mark, unless all rows fit in the area. */
    public static void draw(Area area, long rowsAbove, long rowCount) {
        if (rowCount > area.height()) {
            int y = (int) (rowsAbove * (area.height() - 1) / (rowCount - area.height()));
            area.part(area.width() - 1, y, 1, 1).add(CellStyle.FAINT, "┃");
        }
    }
}
