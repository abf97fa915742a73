package dgmtap.screen.widget;

import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;

/** The title that a pane writes over the line along its top. */
public final class PaneTitle {
    private PaneTitle() {}

    /** Appends the title to a row, highlighted if the pane has the focus, and returns that row. */
    public static Area draw(Area row, String text, boolean isFocused) {
        return row.add(isFocused ? CellStyle.ACCENT.bold().reversed() : CellStyle.STRONG, " " + text + " ");
    }
}
