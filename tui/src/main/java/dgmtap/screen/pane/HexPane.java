package dgmtap.screen.pane;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.finding.Finding;
import dgmtap.finding.Severity;
import dgmtap.protocol.Message;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.ScrollBar;
import dgmtap.screen.widget.Shortcut;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A hex dump of one message, which marks the selected field, the bytes that findings point at, and the signed bytes.
 * Moving its cursor selects the field under the cursor.
 */
final class HexPane {
    static final int NARROW_COLUMNS = 41;

    private final FieldTreePane tree;
    private Bytes bytes = Bytes.EMPTY;
    private List<Finding> findings = List.of();
    private @Nullable ByteRange signed;
    private @Nullable ByteRange field;
    private @Nullable ByteRange match;
    private int cursor;
    private int top;
    private int perRow = 1;
    private int height = 1;

    HexPane(FieldTreePane tree) {
        this.tree = tree;
    }

    void show(Message message) {
        bytes = message.frame().bytes();
        findings = message.findings();
        signed = message.content().signedRange();
        field = null;
        match = null;
        cursor = 0;
    }

    /** Marks the bytes that a search has found, and selects the field at their start. */
    void showMatch(ByteRange range) {
        match = range;
        move(range.start() - cursor);
    }

    void drawLegend(Area row) {
        row.add(" ").add(CellStyle.PLAIN.reversed(), "field");
        if (signed != null) {
            row.add(" ").add(CellStyle.GOOD.underlined(), "signed");
        }
        findings.stream()
                .filter(finding -> finding.range() != null)
                .findFirst()
                .ifPresent(finding -> row.add(" ")
                        .add(StatusLabel.of(finding.severity()).style().bold(), "!finding"));
        if (match != null) {
            row.add(" ").add(ByteMarks.HIGHLIGHT, "*match");
        }
        row.add(" ");
    }

    void draw(Area area, boolean isFocused, Runnable whenClicked) {
        perRow = HexRows.bytesPerRow(area);
        height = Math.max(1, area.height());
        ByteRange selected =
                tree.selectedNode().map(node -> node.field().range()).orElse(null);
        if (selected != null && !selected.equals(field)) {
            cursor = HexRows.covers(selected, cursor) && isFocused ? cursor : selected.start();
            top = Math.max(top, (selected.end() - 1) / perRow - height + 1);
        }
        field = selected;
        int rowCount = (bytes.size() + perRow - 1) / perRow;
        top = Area.clamp(
                Area.clamp(top, cursor / perRow - height + 1, cursor / perRow), 0, Math.max(0, rowCount - height));
        IntConsumer pick = offset -> {
            whenClicked.run();
            move(offset - cursor);
        };
        new HexRows(bytes, this::marksAt, isFocused ? cursor : -1, pick).draw(area, top);
        area.onWheel(direction -> move(direction * perRow));
        ScrollBar.draw(area, top, rowCount);
    }

    private ByteMarks marksAt(int offset) {
        Severity worst = findings.stream()
                .filter(finding -> HexRows.covers(finding.range(), offset))
                .map(Finding::severity)
                .min(Comparator.naturalOrder())
                .orElse(null);
        return new ByteMarks(
                HexRows.covers(field, offset), HexRows.covers(signed, offset), worst, HexRows.covers(match, offset));
    }

    int cursor() {
        return cursor;
    }

    List<KeyBinding> bindings() {
        return List.of(
                new KeyBinding(Shortcut.NEXT_BYTE, () -> move(1)),
                new KeyBinding(Shortcut.PREVIOUS_BYTE, () -> move(-1)),
                new KeyBinding(Shortcut.DOWN, () -> move(perRow)),
                new KeyBinding(Shortcut.UP, () -> move(-perRow)),
                new KeyBinding(Shortcut.PAGE_DOWN, () -> move(perRow * height)),
                new KeyBinding(Shortcut.PAGE_UP, () -> move(-perRow * height)),
                new KeyBinding(Shortcut.FIRST, () -> move(-bytes.size())),
                new KeyBinding(Shortcut.LAST, () -> move(bytes.size())));
    }

    private void move(int byteCount) {
        cursor = Area.clamp(cursor + byteCount, 0, bytes.size() - 1);
        tree.select(new ByteRange(cursor, cursor + 1));
        field = tree.selectedNode().map(node -> node.field().range()).orElse(null);
    }
}
