package dgmtap.terminal;

import dgmtap.text.Columns;
import dgmtap.text.Sanitiser;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;

/**
 * A rectangle of the screen to draw in. Coordinates count from its top left corner, and nothing is drawn outside it.
 * All text is sanitised here, so callers may pass text from the wire as it is.
 *
 * <p>Text is appended to the first row, from left to right. To write another row, take it with {@link #row}. An area is
 * valid only during the call of {@link View#draw} in which it was made.
 */
public final class Area {
    private final Canvas canvas;
    private final int left;
    private final int top;
    private final int width;
    private final int height;
    /** The column of the first row at which the next text is appended. */
    private int cursorColumn;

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

    /** Returns how many columns the text takes once it has been sanitised. */
    public static int widthOf(String text) {
        return Columns.width(Sanitiser.clean(text));
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    /** Whether the terminal can show block characters in colour. */
    public boolean hasColours() {
        return canvas.capabilities.hasUnicode() && canvas.capabilities.colourCount() > 0;
    }

    /** Returns a rectangle within this area, clipped to its edges. It may be empty. */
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

    /** Returns row {@code y} and all rows under it. */
    public Area below(int y) {
        return rows(y, height);
    }

    public Area columns(int x, int count) {
        return part(x, 0, count, height);
    }

    /** Returns the part of the first row that is still unwritten. */
    public Area rest() {
        return part(cursorColumn, 0, width, 1);
    }

    /** Appends text to the first row, and returns this area. Text that does not fit is cut, with an ellipsis. */
    public Area add(CellStyle style, String text) {
        if (height > 0 && cursorColumn < width) {
            String clean = Sanitiser.clean(text);
            String shown = Columns.width(clean) <= width - cursorColumn
                    ? clean
                    : Columns.fit(clean.stripTrailing(), width - cursorColumn);
            canvas.write(left + cursorColumn, top, style, shown);
            cursorColumn += Columns.width(shown);
        }
        return this;
    }

    public Area add(String text) {
        return add(CellStyle.PLAIN, text);
    }

    /** Appends text that is padded or cut to exactly {@code columns}, and one space. Returns this area. */
    public Area cell(CellStyle style, String text, int columns) {
        return add(style, Columns.fit(Sanitiser.clean(text), columns)).add(" ");
    }

    /** Appends text that runs an action when it is clicked, and returns this area. */
    public Area button(CellStyle style, String text, Runnable action) {
        rest().columns(0, widthOf(text)).onClick(action);
        return add(style, text);
    }

    /** Writes text against the right edge of the first row. */
    public void addRight(CellStyle style, String text) {
        columns(width - widthOf(text), width).add(style, text);
    }

    /** Writes word-wrapped text from the first row down, and returns the rows that are left under it. */
    public Area paragraph(CellStyle style, String text) {
        List<String> lines = wrap(text);
        for (int y = 0; y < lines.size(); y++) {
            boolean isCut = y == height - 1 && y < lines.size() - 1;
            row(y).add(style, isCut ? lines.get(y) + " " + lines.get(y + 1) : lines.get(y));
        }
        return below(lines.size());
    }

    /** Returns the sanitised text, broken at spaces into lines of this area's width. */
    public List<String> wrap(String text) {
        return Columns.wrap(Sanitiser.clean(text), width);
    }

    /** Fills the area with a character that is one column wide, and returns this area. */
    public Area fill(CellStyle style, String character) {
        for (int y = 0; y < height; y++) {
            row(y).add(style, character.repeat(width));
        }
        return this;
    }

    /** Draws a horizontal line along the first row, and returns that row, so that a title can be appended. */
    public Area rule() {
        return row(0).fill(CellStyle.FAINT, "─").add(CellStyle.FAINT, "─");
    }

    /** Changes the style of every cell, and keeps its text. */
    public void restyle(UnaryOperator<CellStyle> change) {
        for (int i = 0; i < width * height; i++) {
            canvas.restyle(left + i % width, top + i / width, change);
        }
    }

    /** Sets what a click in this area does. Where areas overlap, the one that was set last wins. */
    public void onClick(Runnable action) {
        canvas.add(new Canvas.MouseTarget(this, false, any -> action.run()));
    }

    /** Sets what the mouse wheel does in this area. The action gets -1 for up and 1 for down. */
    public void onWheel(IntConsumer action) {
        canvas.add(new Canvas.MouseTarget(this, true, action));
    }

    boolean contains(int x, int y) {
        return x >= left && x < left + width && y >= top && y < top + height;
    }

    /** Limits a value to a range. If the range is empty, returns {@code min}. */
    public static int clamp(int value, int min, int max) {
        return Math.max(min, Math.min(max, value));
    }
}
