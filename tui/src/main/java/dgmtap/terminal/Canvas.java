package dgmtap.terminal;

import dgmtap.text.Columns;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;

/** The whole screen as a view has drawn it: its cells, and the areas that react to the mouse. */
final class Canvas {
    private static final String SYMBOLS = "─│┌┐└┘├┤┬┴┼┃╌▸▾▶◀→←↑↓×·…§█▀▄░";
    /** What a terminal without Unicode shows for the character at the same index of {@link #SYMBOLS}. */
    private static final String ASCII_SUBSTITUTES = "-|+++++++++#->v><><^vx.~S#\".:";

    private static final int MAX_CELL_CHARS = 8;

    final TerminalCapabilities capabilities;
    final int width;
    final int height;

    private final Cell[] cells;
    private final Deque<MouseTarget> mouseTargets = new ArrayDeque<>();

    /** One column of one row. A wide character is in its left cell, and the text of its right cell is empty. */
    record Cell(String text, CellStyle style) {
        static final Cell BLANK = new Cell(" ", CellStyle.PLAIN);
    }

    record MouseTarget(Area area, boolean isWheel, IntConsumer action) {}

    Canvas(TerminalCapabilities capabilities, int width, int height) {
        this.capabilities = capabilities;
        this.width = width;
        this.height = height;
        this.cells = new Cell[width * height];
        Arrays.fill(cells, Cell.BLANK);
    }

    List<Cell> row(int y) {
        return Arrays.asList(cells).subList(y * width, (y + 1) * width);
    }

    /**
     * Writes text that the caller has sanitised and cut to fit. A wide character that is half overwritten is erased.
     */
    void write(int x, int y, CellStyle style, String text) {
        int index = y * width + x;
        int previous = -1;
        for (int c : text.codePoints().toArray()) {
            int columns = Columns.width(c);
            if (columns == 0 && previous >= 0 && isCombiningMark(c)) {
                String joined = cells[previous].text + Character.toString(c);
                cells[previous] = joined.length() > MAX_CELL_CHARS ? cells[previous] : new Cell(joined, style);
            } else if (columns > 0) {
                previous = index;
                put(index++, capabilities.hasUnicode() ? Character.toString(c) : ascii(c), style);
            }
            if (columns == 2) {
                cells[index++] = new Cell(capabilities.hasUnicode() ? "" : "?", style);
            }
        }
        if (index % width != 0 && cells[index].text.isEmpty()) {
            cells[index] = Cell.BLANK;
        }
    }

    private void put(int index, String text, CellStyle style) {
        if (cells[index].text.isEmpty() && Columns.width(cells[index - 1].text) == 2) {
            cells[index - 1] = Cell.BLANK;
        }
        cells[index] = new Cell(text, style);
    }

    /**
     * Whether a character of no width is added to the cell before it. Joiners and variation selectors are dropped,
     * because terminals disagree on how they change a character's width.
     */
    private boolean isCombiningMark(int c) {
        return capabilities.hasUnicode()
                && Character.getType(c) != Character.FORMAT
                && !Character.UnicodeBlock.VARIATION_SELECTORS.equals(Character.UnicodeBlock.of(c));
    }

    private static String ascii(int c) {
        int symbol = SYMBOLS.indexOf(c);
        return Character.toString(c < 0x7F ? c : symbol >= 0 ? ASCII_SUBSTITUTES.charAt(symbol) : '?');
    }

    void restyle(int x, int y, UnaryOperator<CellStyle> change) {
        Cell cell = cells[y * width + x];
        cells[y * width + x] = new Cell(cell.text, change.apply(cell.style));
    }

    void add(MouseTarget target) {
        mouseTargets.addFirst(target);
    }

    /** Returns the action of the mouse target that was added last among those that contain this cell. */
    Optional<IntConsumer> actionAt(int x, int y, boolean isWheel) {
        return mouseTargets.stream()
                .filter(target -> target.isWheel == isWheel && target.area.contains(x, y))
                .map(MouseTarget::action)
                .findFirst();
    }
}
