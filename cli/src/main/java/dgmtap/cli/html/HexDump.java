package dgmtap.cli.html;

import dgmtap.bytes.ByteRange;
import dgmtap.text.Words;
import java.util.HexFormat;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A frame's bytes in hex and as text. Of a long frame, it shows the start and the rows around the marked bytes. */
final class HexDump {
    private static final int ROW_BYTES = 16;
    private static final int MAX_WHOLE_ROWS = 12;
    private static final int CONTEXT_ROWS = 2;

    private final ShownMessage shown;
    private final @Nullable ByteRange marked;
    private final IntPredicate differs;
    private final int size;

    HexDump(ShownMessage shown, @Nullable ByteRange marked, IntPredicate differs) {
        this.shown = shown;
        this.marked = marked;
        this.differs = differs;
        this.size = shown.bytes().size();
    }

    void write(Html html) {
        html.open("div.hex");
        int next = 0;
        for (int row : rows()) {
            omission(html, row * ROW_BYTES - next);
            int start = row * ROW_BYTES;
            next = Math.min(size, start + ROW_BYTES);
            html.open("div").add("span.offset", Integer.toString(start));
            run(html.open("span.bytes"), start, next, true);
            run(html.close().open("span.chars"), start, next, false);
            html.close().close();
        }
        omission(html, size - next);
        if (marked != null && marked.end() > size) {
            html.add("div.omitted", "The frame ends inside the marked bytes.");
        }
        html.close();
    }

    private SortedSet<Integer> rows() {
        int count = (size + ROW_BYTES - 1) / ROW_BYTES;
        SortedSet<Integer> rows = new TreeSet<>();
        addRows(rows, 0, count <= MAX_WHOLE_ROWS || marked == null ? MAX_WHOLE_ROWS - 1 : CONTEXT_ROWS);
        if (marked != null) {
            for (int offset : new int[] {marked.start(), marked.end() - 1}) {
                int row = Math.min(offset, size - 1) / ROW_BYTES;
                addRows(rows, row - CONTEXT_ROWS, row + CONTEXT_ROWS);
            }
        }
        return rows.subSet(0, count);
    }

    private static void addRows(SortedSet<Integer> rows, int first, int last) {
        for (int row = first; row <= last; row++) {
            rows.add(row);
        }
    }

    private static void omission(Html html, int byteCount) {
        if (byteCount > 0) {
            html.add("div.omitted", "… " + Words.count(byteCount, "byte") + " left out");
        }
    }

    /** Writes one row, with one element for each stretch of bytes that have the same mark. */
    private void run(Html html, int start, int end, boolean inHex) {
        int offset = start;
        while (offset < end) {
            String tag = tagAt(offset);
            html.text(inHex && offset > start ? " " : "");
            StringBuilder text = new StringBuilder();
            for (; offset < end && tagAt(offset).equals(tag); offset++) {
                text.append(inHex && !text.isEmpty() ? " " : "").append(spell(offset, inHex));
            }
            html.add(tag, text.toString());
        }
    }

    private String tagAt(int offset) {
        boolean isMarked = marked != null && offset >= marked.start() && offset < marked.end();
        String tag = isMarked ? "mark" : "span";
        return tag + (shown.hidden().get(offset) ? ".secret" : differs.test(offset) ? ".differs" : "");
    }

    private String spell(int offset, boolean inHex) {
        if (shown.hidden().get(offset)) {
            return inHex ? "**" : "*";
        }
        int value = shown.bytes().u8(offset);
        if (inHex) {
            return HexFormat.of().toHexDigits((byte) value);
        }
        return value >= ' ' && value <= '~' ? Character.toString(value) : "·";
    }
}
