package dgmtap.terminal;

import com.googlecode.lanterna.SGR;
import com.googlecode.lanterna.terminal.Terminal;
import dgmtap.text.Columns;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sends the rows of a canvas that have changed to the terminal. Lanterna's own screen buffer is not used: it treats a
 * letter with a combining accent as wide and some emoji as narrow, which shifts the rest of their row.
 */
final class Painter {
    private final Terminal terminal;
    private @Nullable Canvas shown;

    Painter(Terminal terminal) {
        this.terminal = terminal;
    }

    /** Makes the next {@link #paint} clear the terminal and send every row. */
    void invalidate() {
        shown = null;
    }

    void paint(Canvas canvas) throws IOException {
        Canvas before = shown;
        if (before == null) {
            terminal.resetColorAndSGR();
            terminal.clearScreen();
        }
        for (int y = 0; y < canvas.height; y++) {
            if (before == null || !before.row(y).equals(canvas.row(y))) {
                paintRow(canvas, y);
            }
        }
        shown = canvas;
        terminal.flush();
    }

    private void paintRow(Canvas canvas, int y) throws IOException {
        List<Canvas.Cell> row = canvas.row(y);
        // Some terminals scroll when the very last cell is written.
        int end = y == canvas.height - 1 ? row.size() - 1 : row.size();
        terminal.setCursorPosition(0, y);
        CellStyle current = null;
        for (int x = 0; x < end; x++) {
            Canvas.Cell cell = row.get(x);
            if (!cell.style().equals(current)) {
                current = cell.style();
                apply(current, canvas.capabilities);
            }
            if (hasReliableWidth(cell.text())) {
                terminal.putString(cell.text());
            } else if (!cell.text().isEmpty()) {
                int columns = Columns.width(cell.text());
                terminal.putString(" ".repeat(Math.min(columns, end - x)));
                terminal.setCursorPosition(x, y);
                terminal.putString(x + columns <= end ? cell.text() : "");
                terminal.setCursorPosition(Math.min(x + columns, canvas.width - 1), y);
            }
        }
    }

    /**
     * Whether all terminals draw this text one column wide: Latin letters, punctuation, arrows and box drawing. After
     * any other text the cursor is positioned explicitly, in case the terminal disagrees about the width.
     */
    private static boolean hasReliableWidth(String text) {
        char c = text.length() == 1 ? text.charAt(0) : Character.MAX_VALUE;
        return c < 0x300 || (c >= 0x2010 && c < 0x2200) || (c >= 0x2500 && c < 0x25F0);
    }

    private void apply(CellStyle style, TerminalCapabilities capabilities) throws IOException {
        terminal.resetColorAndSGR();
        if (style.foreground() != Colour.DEFAULT) {
            terminal.setForegroundColor(style.foreground().asForeground(capabilities));
        }
        if (style.background() != Colour.DEFAULT) {
            terminal.setBackgroundColor(style.background().asBackground(capabilities));
        }
        enableIf(style.isBold(), SGR.BOLD);
        enableIf(style.isUnderlined(), SGR.UNDERLINE);
        enableIf(style.isReversed(), SGR.REVERSE);
    }

    private void enableIf(boolean wanted, SGR attribute) throws IOException {
        if (wanted) {
            terminal.enableSGR(attribute);
        }
    }
}
