package dgmtap.cli.explain;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.cli.console.Printer;
import dgmtap.cli.console.Style;
import dgmtap.text.Words;
import java.util.BitSet;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * A few rows of a frame around a marked range. Offsets are decimal, as in findings.
 *
 * <pre>
 *     0  44 47 4d 54 00 0f 8d 00 00 00 0e 03 01 02 04     DGMT...........
 *                                            ^^
 * </pre>
 */
final class HexExcerpt {
    private static final int MAX_ROWS = 4;
    private static final int OFFSET_COLUMNS = 8;
    private static final int WIDE_ROW_BYTES = 16;
    private static final int WIDE_ROW_COLUMNS = OFFSET_COLUMNS + 4 * WIDE_ROW_BYTES + 3;

    private final Printer out;
    private final Bytes frame;
    private final BitSet hidden;
    private final int rowBytes;
    private final int markStart;
    private final int markEnd;

    /**
     * Creates an excerpt in which the bytes at the offsets in {@code hidden} are shown as stars. An empty range marks
     * the place where bytes are missing, which may be just after the frame. Null marks nothing.
     */
    HexExcerpt(Printer out, Bytes frame, BitSet hidden, @Nullable ByteRange marked) {
        this.out = out;
        this.frame = frame;
        this.hidden = hidden;
        this.rowBytes = out.columns() >= WIDE_ROW_COLUMNS ? WIDE_ROW_BYTES : WIDE_ROW_BYTES / 2;
        this.markStart = marked == null ? 0 : Math.min(marked.start(), frame.size());
        this.markEnd = marked == null ? 0 : Math.max(markStart + 1, Math.min(marked.end(), frame.size()));
    }

    /** Prints the marked rows, or of a long range its first rows and its last. A single row gets a neighbour. */
    void print(Style style, char marker) {
        int first = markStart / rowBytes;
        int last = Math.max(0, markEnd - 1) / rowBytes;
        if (first == last && first > 0) {
            first--;
        } else if (first == last && frame.size() > rowBytes) {
            last++;
        }
        int skippedRows = Math.max(0, last - first + 1 - MAX_ROWS);
        for (int row = first; row < last - skippedRows; row++) {
            printRow(row * rowBytes, style, marker);
        }
        if (skippedRows > 0) {
            String gap = "… " + Words.count((long) skippedRows * rowBytes, "more byte");
            out.add(" ".repeat(OFFSET_COLUMNS + 2)).add(Style.FAINT, gap).endLine();
        }
        printRow(last * rowBytes, style, marker);
        if (!hidden.get(first * rowBytes, (last + 1) * rowBytes).isEmpty()) {
            out.add(" ".repeat(OFFSET_COLUMNS + 2))
                    .add(Style.FAINT, "** may be a password")
                    .endLine();
        }
    }

    private void printRow(int start, Style style, char marker) {
        int end = Math.min(frame.size(), start + rowBytes);
        int from = Math.max(start, Math.min(markStart, end));
        int to = Math.max(from, Math.min(markEnd, end));
        out.add(Style.FAINT, ("%" + OFFSET_COLUMNS + "s ").formatted(start));
        out.add(hex(start, from)).add(style, hex(from, to)).add(hex(to, end));
        out.add(" ".repeat(3 * (start + rowBytes - end) + 2));
        out.add(Style.FAINT, text(start, end)).endLine();

        int firstMark = Math.max(start, markStart);
        int markCount = Math.min(start + rowBytes, markEnd) - firstMark;
        if (markCount > 0) {
            out.add(" ".repeat(OFFSET_COLUMNS + 2 + 3 * (firstMark - start)));
            out.add(style, String.valueOf(marker).repeat(3 * markCount - 1)).endLine();
        }
    }

    private String hex(int start, int end) {
        StringBuilder hex = new StringBuilder();
        for (int i = start; i < end; i++) {
            hex.append(' ').append(hidden.get(i) ? "**" : HexFormat.of().toHexDigits((byte) frame.u8(i)));
        }
        return hex.toString();
    }

    private String text(int start, int end) {
        StringBuilder text = new StringBuilder();
        for (int i = start; i < end; i++) {
            int value = frame.u8(i);
            text.append(hidden.get(i) ? '*' : value >= ' ' && value <= '~' ? (char) value : '.');
        }
        return text.toString();
    }
}
