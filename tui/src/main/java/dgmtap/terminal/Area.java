package dgmtap.terminal;

import dgmtap.text.Columns;
import dgmtap.text.Sanitiser;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;

/** A rectangle of the frame. Nothing is drawn outside it, and all text goes through the sanitiser here. */
public final class Area {
    private final Canvas canvas;
    private final int left;
    private final int top;
    private final int width;
    private final int height;
    /** How far its first row has been written. */
    private int used;

    Area(Canvas canvas) {
        this(canvas, 0, 0, canvas.width, canvas.height);
    }

    private Area(Canvas canvas, int left, int top, int width, int height) {
        this.canvas = canvas;
        this.left = left;
        this.top = top;
        this.width = width;
        this.height = height;
    }

    /** The columns that text from the wire takes. */
    public static int widthOf(String text) {
        return Columns.width(Sanitiser.clean(text));
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    public boolean hasColours() {
        return canvas.abilities.hasUnicode() && canvas.abilities.colourCount() > 0;
    }

    /** Cut to what lies inside. */
    public Area part(int x, int y, int columns, int rows) {
        int startX = clamp(x, 0, width);
        int startY = clamp(y, 0, height);
        return new Area(
                canvas,
                left + startX,
                top + startY,
                clamp(x + columns, startX, width) - startX,
                clamp(y + rows, startY, height) - startY);
    }

    public Area rows(int y, int count) {
        return part(0, y, width, count);
    }

    public Area row(int y) {
        return rows(y, 1);
    }

    public Area below(int y) {
        return rows(y, height);
    }

    public Area columns(int x, int count) {
        return part(x, 0, count, height);
    }

    /** What has not been written of the first row. */
    public Area rest() {
        return part(used, 0, width, 1);
    }

    /** Goes on writing the first row. What does not fit is cut, with an ellipsis. */
    public Area add(Look look, String text) {
        if (height > 0 && used < width) {
            String clean = Sanitiser.clean(text);
            String shown =
                    Columns.width(clean) <= width - used ? clean : Columns.fit(clean.stripTrailing(), width - used);
            canvas.write(left + used, top, look, shown);
            used += Columns.width(shown);
        }
        return this;
    }

    public Area add(String text) {
        return add(Look.PLAIN, text);
    }

    /** Adds a column of a table, and the space after it. */
    public Area cell(Look look, String text, int columns) {
        return add(look, Columns.fit(Sanitiser.clean(text), columns)).add(" ");
    }

    /** Adds text that does something when it is clicked. */
    public Area button(Look look, String text, Runnable action) {
        rest().columns(0, widthOf(text)).onClick(action);
        return add(look, text);
    }

    public void addRight(Look look, String text) {
        columns(width - widthOf(text), width).add(look, text);
    }

    /** Wraps text from the top, and returns the rows below it. */
    public Area paragraph(Look look, String text) {
        List<String> lines = wrap(text);
        for (int y = 0; y < lines.size(); y++) {
            boolean isCut = y == height - 1 && y < lines.size() - 1;
            row(y).add(look, isCut ? lines.get(y) + " " + lines.get(y + 1) : lines.get(y));
        }
        return below(lines.size());
    }

    public List<String> wrap(String text) {
        return Columns.wrap(Sanitiser.clean(text), width);
    }

    /** Takes a character of one column. */
    public Area fill(Look look, String character) {
        for (int y = 0; y < height; y++) {
            row(y).add(look, character.repeat(width));
        }
        return this;
    }

    /** Draws a line along the first row, and returns that row for a title. */
    public Area rule() {
        return row(0).fill(Look.FAINT, "─").add(Look.FAINT, "─");
    }

    public void restyle(UnaryOperator<Look> change) {
        for (int i = 0; i < width * height; i++) {
            canvas.restyle(left + i % width, top + i / width, change);
        }
    }

    public void onClick(Runnable action) {
        canvas.add(new Canvas.Hotspot(this, false, any -> action.run()));
    }

    /** The action gets -1 for up and 1 for down. */
    public void onWheel(IntConsumer action) {
        canvas.add(new Canvas.Hotspot(this, true, action));
    }

    boolean contains(int x, int y) {
        return x >= left && x < left + width && y >= top && y < top + height;
    }

    public static int clamp(int value, int min, int max) {
        return Math.max(min, Math.min(max, value));
    }
}
