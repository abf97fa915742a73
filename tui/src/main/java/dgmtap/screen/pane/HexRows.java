package dgmtap.screen.pane;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import java.util.HexFormat;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Draws the rows of a hex dump: the offset, the bytes in hex, and the bytes as text.
 *
 * @param marks gives the marks of the byte at an offset
 * @param cursor the offset of the byte that gets the cursor; negative for none
 * @param whenClicked gets the offset of a byte that is clicked
 */
record HexRows(Bytes bytes, IntFunction<ByteMarks> marks, int cursor, IntConsumer whenClicked) {
    /** The width that 16 bytes to a row need, with a scroll bar. */
    static final int WIDE_COLUMNS = 74;

    private static final int OFFSET_COLUMNS = 5;
    private static final int GROUP = 8;

    static int bytesPerRow(Area area) {
        return area.width() >= WIDE_COLUMNS ? 2 * GROUP : GROUP;
    }

    static boolean covers(@Nullable ByteRange range, int offset) {
        return range != null && offset >= range.start() && offset < range.end();
    }

    /** Fills the area, beginning with row number {@code top}. */
    void draw(Area area, int top) {
        int perRow = bytesPerRow(area);
        for (int y = 0; y < area.height() && (top + y) * perRow < bytes.size(); y++) {
            drawRow(area.row(y), (top + y) * perRow, perRow);
        }
    }

    private void drawRow(Area row, int start, int perRow) {
        row.add(CellStyle.FAINT, EntryText.alignRight(start, OFFSET_COLUMNS));
        Area text = row.columns(OFFSET_COLUMNS + 3 * perRow + perRow / GROUP + 1, perRow);
        for (int at = start; at < Math.min(bytes.size(), start + perRow); at++) {
            int offset = at;
            Runnable pick = () -> whenClicked.accept(offset);
            ByteMarks own = marks.apply(at);
            // A gap is marked as far as both its neighbours are.
            boolean isPlainGap = at == start
                    || !own.equals(marks.apply(at - 1))
                    || !own.sign().isBlank();
            CellStyle gap = isPlainGap ? CellStyle.PLAIN : own.style();
            row.add(gap, at - start == GROUP ? " " : "");
            row.add(own.sign().isBlank() ? gap : own.signStyle(), at == cursor ? "▸" : own.sign());
            int value = bytes.u8(at);
            row.button(own.style(), HexFormat.of().toHexDigits((byte) value), pick);
            text.button(own.style(), value >= ' ' && value < 0x7F ? Character.toString(value) : ".", pick);
        }
    }
}
