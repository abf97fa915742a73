package dgmtap.screen.pane;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.finding.Finding;
import dgmtap.protocol.Message;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.ScrollBar;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A hex dump of one message, which marks the selected field, the bytes that findings point at, and the signed bytes.
 * Moving its cursor selects the field under the cursor.
 */
final class HexPane {
    static final int NARROW_COLUMNS = 41;
    static final int WIDE_COLUMNS = 74;
    private static final int OFFSET_COLUMNS = 5;
    private static final int GROUP = 8;

    private final FieldTreePane tree;
    private Bytes bytes = Bytes.EMPTY;
    private List<Finding> findings = List.of();
    private @Nullable ByteRange signed;
    private @Nullable ByteRange field;
    private int cursor;
    private int top;
    private int perRow = GROUP;
    private int height = 1;

    HexPane(FieldTreePane tree) {
        this.tree = tree;
    }

    void show(Message message) {
        bytes = message.frame().bytes();
        findings = message.findings();
        signed = message.content().signedRange();
        field = null;
        cursor = 0;
    }

    void drawLegend(Area row) {
        row.add(" ").add(CellStyle.PLAIN.reversed(), "field");
        if (signed != null) {
            row.add(" ").add(CellStyle.GOOD.underlined(), "signed");
        }
        findings.stream()
                .filter(finding -> finding.range() != null)
                .findFirst()
                .ifPresent(finding ->
                        row.add(" ").add(StatusLabel.of(finding.severity()).style(), "finding"));
        row.add(" ");
    }

    void draw(Area area, boolean isFocused, Runnable whenClicked) {
        perRow = area.width() >= WIDE_COLUMNS ? 2 * GROUP : GROUP;
        height = Math.max(1, area.height());
        ByteRange selected =
                tree.selectedNode().map(node -> node.field().range()).orElse(null);
        if (selected != null && !selected.equals(field)) {
            cursor = covers(selected, cursor) && isFocused ? cursor : selected.start();
            top = Math.max(top, (selected.end() - 1) / perRow - height + 1);
        }
        field = selected;
        int rowCount = (bytes.size() + perRow - 1) / perRow;
        top = Area.clamp(
                Area.clamp(top, cursor / perRow - height + 1, cursor / perRow), 0, Math.max(0, rowCount - height));
        for (int y = 0; y < area.height() && top + y < rowCount; y++) {
            drawRow(area.row(y), (top + y) * perRow, isFocused, whenClicked);
        }
        area.onWheel(direction -> move(direction * perRow));
        ScrollBar.draw(area, top, rowCount);
    }

    private void drawRow(Area row, int start, boolean isFocused, Runnable whenClicked) {
        row.add(CellStyle.FAINT, EntryText.alignRight(start, OFFSET_COLUMNS));
        Area text = row.columns(OFFSET_COLUMNS + 3 * perRow + perRow / GROUP + 1, perRow);
        for (int at = start; at < Math.min(bytes.size(), start + perRow); at++) {
            int offset = at;
            Runnable pick = () -> {
                whenClicked.run();
                move(offset - cursor);
            };
            // A gap is marked as far as both its neighbours are.
            CellStyle gap = at > start && styleAt(at).equals(styleAt(at - 1)) ? styleAt(at) : CellStyle.PLAIN;
            boolean isCursor = isFocused && at == cursor;
            row.add(gap, (at - start == GROUP ? " " : "") + (isCursor ? "▸" : " "));
            row.button(styleAt(at), HexFormat.of().toHexDigits((byte) bytes.u8(at)), pick);
            text.button(
                    styleAt(at),
                    bytes.u8(at) >= ' ' && bytes.u8(at) < 0x7F ? Character.toString(bytes.u8(at)) : ".",
                    pick);
        }
    }

    private CellStyle styleAt(int offset) {
        CellStyle style = findings.stream()
                .filter(finding -> covers(finding.range(), offset))
                .map(finding -> StatusLabel.of(finding.severity()).style().bold())
                .findFirst()
                .orElse(covers(signed, offset) && !covers(field, offset) ? CellStyle.GOOD : CellStyle.PLAIN);
        style = covers(signed, offset) ? style.underlined() : style;
        return covers(field, offset) ? style.reversed() : style;
    }

    private static boolean covers(@Nullable ByteRange range, int offset) {
        return range != null && offset >= range.start() && offset < range.end();
    }

    int cursor() {
        return cursor;
    }

    List<KeyBinding> bindings() {
        return List.of(
                new KeyBinding("Right l", () -> move(1)),
                new KeyBinding("Left", () -> move(-1)),
                new KeyBinding("Down j", () -> move(perRow)),
                new KeyBinding("Up k", () -> move(-perRow)),
                new KeyBinding("PageDown Ctrl-f", () -> move(perRow * height)),
                new KeyBinding("PageUp Ctrl-b", () -> move(-perRow * height)),
                new KeyBinding("Home g", () -> move(-bytes.size())),
                new KeyBinding("End G", () -> move(bytes.size())));
    }

    private void move(int byteCount) {
        cursor = Area.clamp(cursor + byteCount, 0, bytes.size() - 1);
        tree.select(new ByteRange(cursor, cursor + 1));
        field = tree.selectedNode().map(node -> node.field().range()).orElse(null);
    }
}
