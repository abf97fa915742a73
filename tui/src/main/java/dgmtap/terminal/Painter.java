package dgmtap.terminal;

import com.googlecode.lanterna.SGR;
import com.googlecode.lanterna.terminal.Terminal;
import dgmtap.text.Columns;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sends the rows that changed to the terminal. Lanterna's own screen buffer is not used, because it takes every
 * accented letter of two code points for wide and some emoji for narrow, which shifts the rest of their row.
 */
final class Painter {
    private final Terminal terminal;
    private @Nullable Canvas shown;

    Painter(Terminal terminal) {
        this.terminal = terminal;
    }

    /** The next frame is painted whole. */
    void forget() {
        shown = null;
    }

    void paint(Canvas frame) throws IOException {
        Canvas before = shown;
        if (before == null) {
            terminal.resetColorAndSGR();
            terminal.clearScreen();
        }
        for (int y = 0; y < frame.height; y++) {
            if (before == null || !before.row(y).equals(frame.row(y))) {
                paintRow(frame, y);
            }
        }
        shown = frame;
        terminal.flush();
    }

    private void paintRow(Canvas frame, int y) throws IOException {
        List<Canvas.Cell> row = frame.row(y);
        // Some terminals scroll when the very last cell is written.
        int end = y == frame.height - 1 ? row.size() - 1 : row.size();
        terminal.setCursorPosition(0, y);
        Look current = null;
        for (int x = 0; x < end; x++) {
            Canvas.Cell cell = row.get(x);
            if (!cell.look().equals(current)) {
                current = cell.look();
                apply(current, frame.abilities);
            }
            if (hasSureWidth(cell.text())) {
                terminal.putString(cell.text());
            } else if (!cell.text().isEmpty()) {
                int columns = Columns.width(cell.text());
                terminal.putString(" ".repeat(Math.min(columns, end - x)));
                terminal.setCursorPosition(x, y);
                terminal.putString(x + columns <= end ? cell.text() : "");
                terminal.setCursorPosition(Math.min(x + columns, frame.width - 1), y);
            }
        }
    }

    /** Latin letters, punctuation, arrows and box drawing. After anything else the cursor is put back in place. */
    private static boolean hasSureWidth(String text) {
        char c = text.length() == 1 ? text.charAt(0) : Character.MAX_VALUE;
        return c < 0x300 || (c >= 0x2010 && c < 0x2200) || (c >= 0x2500 && c < 0x25F0);
    }

    private void apply(Look look, TerminalCapabilities abilities) throws IOException {
        terminal.resetColorAndSGR();
        if (look.ink() != Colour.DEFAULT) {
            terminal.setForegroundColor(look.ink().on(abilities));
        }
        if (look.paper() != Colour.DEFAULT) {
            terminal.setBackgroundColor(look.paper().asPaper(abilities));
        }
        enableIf(look.isBold(), SGR.BOLD);
        enableIf(look.isUnderlined(), SGR.UNDERLINE);
        enableIf(look.isReversed(), SGR.REVERSE);
    }

    private void enableIf(boolean wanted, SGR attribute) throws IOException {
        if (wanted) {
            terminal.enableSGR(attribute);
        }
    }
}
