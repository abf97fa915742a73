package dgmtap.terminal;

import dgmtap.text.Columns;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;

/** One frame: its cells, and what the mouse does where. */
final class Canvas {
    private static final String DRAWN = "─│┌┐└┘├┤┬┴┼┃╌▸▾▶◀→←↑↓×·…§█▀▄░";
    private static final String TYPED = "-|+++++++++#->v><><^vx.~S#\".:";
    private static final int MAX_CELL_CHARS = 8;

    final TerminalCapabilities abilities;
    final int width;
    final int height;

    private final Cell[] cells;
    private final Deque<Hotspot> hotspots = new ArrayDeque<>();

    /** The right half of a wide character has no text. */
    record Cell(String text, Look look) {
        static final Cell BLANK = new Cell(" ", Look.PLAIN);
    }

    record Hotspot(Area area, boolean isWheel, IntConsumer action) {}

    Canvas(TerminalCapabilities abilities, int width, int height) {
        this.abilities = abilities;
        this.width = width;
        this.height = height;
        this.cells = new Cell[width * height];
        Arrays.fill(cells, Cell.BLANK);
    }

    List<Cell> row(int y) {
        return Arrays.asList(cells).subList(y * width, (y + 1) * width);
    }

    /** Writes sanitised text that is known to fit. */
    void write(int x, int y, Look look, String text) {
        int at = y * width + x;
        int previous = -1;
        for (int c : text.codePoints().toArray()) {
            int columns = Columns.width(c);
            if (columns == 0 && previous >= 0 && isAccent(c)) {
                String joined = cells[previous].text + Character.toString(c);
                cells[previous] = joined.length() > MAX_CELL_CHARS ? cells[previous] : new Cell(joined, look);
            } else if (columns > 0) {
                previous = at;
                put(at++, abilities.hasUnicode() ? Character.toString(c) : ascii(c), look);
            }
            if (columns == 2) {
                cells[at++] = new Cell(abilities.hasUnicode() ? "" : "?", look);
            }
        }
        if (at % width != 0 && cells[at].text.isEmpty()) {
            cells[at] = Cell.BLANK;
        }
    }

    private void put(int at, String text, Look look) {
        if (cells[at].text.isEmpty() && Columns.width(cells[at - 1].text) == 2) {
            cells[at - 1] = Cell.BLANK;
        }
        cells[at] = new Cell(text, look);
    }

    /** Joiners and variation selectors are left out: terminals disagree on what they do to widths. */
    private boolean isAccent(int c) {
        return abilities.hasUnicode()
                && Character.getType(c) != Character.FORMAT
                && !Character.UnicodeBlock.VARIATION_SELECTORS.equals(Character.UnicodeBlock.of(c));
    }

    private static String ascii(int c) {
        int drawn = DRAWN.indexOf(c);
        return Character.toString(c < 0x7F ? c : drawn >= 0 ? TYPED.charAt(drawn) : '?');
    }

    void restyle(int x, int y, UnaryOperator<Look> change) {
        Cell cell = cells[y * width + x];
        cells[y * width + x] = new Cell(cell.text, change.apply(cell.look));
    }

    void add(Hotspot hotspot) {
        hotspots.addFirst(hotspot);
    }

    /** What was drawn last is on top. */
    Optional<IntConsumer> actionAt(int x, int y, boolean isWheel) {
        return hotspots.stream()
                .filter(hotspot -> hotspot.isWheel == isWheel && hotspot.area.contains(x, y))
                .map(Hotspot::action)
                .findFirst();
    }
}
