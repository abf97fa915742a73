package dgmtap.screen.pane;

import dgmtap.bytes.ByteRange;
import dgmtap.protocol.Message;
import dgmtap.screen.query.FieldNode;
import dgmtap.screen.query.MessageDiff;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.ListView;
import dgmtap.screen.widget.Overlay;
import dgmtap.screen.widget.PaneTitle;
import dgmtap.screen.widget.Shortcut;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Draws two messages side by side, with their fields above their bytes, and marks what differs. */
public final class ComparisonPane implements Overlay, ListView.Rows {
    private static final int HEAD_ROWS = 3;

    private final MessageDiff diff;
    private final List<MessageDiff.Row> rows;
    private final long differingFieldCount;
    private final ListView list = new ListView(this);
    private int selected;
    private int sideColumns;
    private int hexHeight;
    /** How many rows the user has scrolled the bytes, from where the selected field put them. */
    private int hexScroll;

    /** Selects the first field that differs, and prefers one among the right message's {@code wrongBytes}. */
    public ComparisonPane(Message left, Message right, @Nullable ByteRange wrongBytes) {
        diff = new MessageDiff(left, right);
        rows = diff.rows();
        differingFieldCount = differingRows().count();
        selected = IntStream.concat(
                        differingRows().filter(i -> overlaps(rows.get(i).right(), wrongBytes)), differingRows())
                .findFirst()
                .orElse(0);
        list.markJump();
    }

    private IntStream differingRows() {
        return IntStream.range(0, rows.size()).filter(i -> rows.get(i).differs());
    }

    private static boolean overlaps(@Nullable FieldNode node, @Nullable ByteRange range) {
        return node != null
                && range != null
                && node.field().range().start() < range.end()
                && range.start() < node.field().range().end();
    }

    @Override
    public void draw(Area area) {
        sideColumns = (area.width() - 1) / 2;
        Area left = area.columns(0, sideColumns);
        Area right = area.columns(sideColumns + 1, area.width());
        area.columns(sideColumns, 1).fill(CellStyle.FAINT, "│");
        drawHead(left, diff.left().message());
        drawHead(right, diff.right().message());
        int fieldRows = Math.min(rows.size(), (area.height() - HEAD_ROWS - 1) * 3 / 5);
        drawRule(area.below(HEAD_ROWS - 1), verdict());
        list.draw(area.rows(HEAD_ROWS, fieldRows), true, () -> {});
        int bytesTop = HEAD_ROWS + fieldRows;
        drawRule(area.below(bytesTop), "");
        MessageDiff.Row row = rows.isEmpty() ? new MessageDiff.Row(null, null, false) : rows.get(selected);
        hexHeight = Math.max(1, area.height() - bytesTop - 1);
        int perRow = HexRows.bytesPerRow(left);
        int leftTop = firstHexRow(diff.left(), row.left(), row.right(), perRow);
        int rightTop = firstHexRow(diff.right(), row.right(), row.left(), perRow);
        hexScroll = Area.clamp(
                hexScroll,
                -Math.max(leftTop, rightTop),
                Math.max(lastTop(diff.left(), perRow) - leftTop, lastTop(diff.right(), perRow) - rightTop));
        drawBytes(left.below(bytesTop), diff.left(), row.left(), leftTop + hexScroll);
        drawBytes(right.below(bytesTop), diff.right(), row.right(), rightTop + hexScroll);
        area.below(bytesTop).onWheel(direction -> hexScroll += direction);
    }

    private String verdict() {
        if (differingFieldCount > 0) {
            return Words.count(differingFieldCount, "field") + (differingFieldCount == 1 ? " differs" : " differ");
        }
        return diff.left()
                        .message()
                        .frame()
                        .bytes()
                        .equals(diff.right().message().frame().bytes())
                ? "The messages are the same"
                : "Only bytes outside fields differ";
    }

    private void drawRule(Area area, String title) {
        Area rule = area.rule();
        area.part(sideColumns, 0, 1, 1).add(CellStyle.FAINT, "┼");
        if (!title.isEmpty()) {
            PaneTitle.draw(rule, title, false);
        }
    }

    private static void drawHead(Area side, Message message) {
        side.row(0)
                .add(CellStyle.STRONG, " " + message.type())
                .add(" in " + message.frame().moment().packetName());
        side.row(1)
                .add(EntryText.styleOf(message.sender()), " " + message.sender())
                .add(CellStyle.FAINT, " → ")
                .add(EntryText.styleOf(message.recipient()), message.recipient())
                .add("  " + message.content().summary());
    }

    private int lastTop(MessageDiff.Side side, int perRow) {
        return Math.max(0, (side.message().frame().bytes().size() + perRow - 1) / perRow - hexHeight);
    }

    /** Returns the top row that shows the field's first differing byte. A side without the field follows the other. */
    private int firstHexRow(MessageDiff.Side side, @Nullable FieldNode own, @Nullable FieldNode other, int perRow) {
        FieldNode node = own != null ? own : other;
        ByteRange range = node == null ? new ByteRange(0, 0) : node.field().range();
        int offset = IntStream.range(range.start(), range.end())
                .filter(side::differsAt)
                .findFirst()
                .orElse(range.start());
        return Area.clamp(offset / perRow - hexHeight / 3, 0, lastTop(side, perRow));
    }

    private void drawBytes(Area area, MessageDiff.Side side, @Nullable FieldNode node, int top) {
        Message message = side.message();
        ByteRange field = node == null ? null : node.field().range();
        PaneTitle.draw(
                        area.columns(1, area.width()).row(0),
                        Words.count(message.frame().bytes().size(), "byte"),
                        false)
                .add(ByteMarks.HIGHLIGHT, "*" + Words.number(side.differingByteCount()) + " different ");
        new HexRows(
                        message.frame().bytes(),
                        at -> new ByteMarks(HexRows.covers(field, at), false, null, side.differsAt(at)),
                        -1,
                        any -> {})
                .draw(area.below(1), Area.clamp(top, 0, lastTop(side, HexRows.bytesPerRow(area))));
    }

    @Override
    public List<KeyBinding> bindings() {
        List<KeyBinding> bindings = new ArrayList<>(list.bindings());
        if (differingFieldCount > 0) {
            bindings.add(new KeyBinding(Shortcut.NEXT_DIFFERENCE, "next difference", () -> nextDifference(1)));
            bindings.add(new KeyBinding(Shortcut.PREVIOUS_DIFFERENCE, "previous", () -> nextDifference(-1)));
        }
        bindings.add(new KeyBinding(Shortcut.LATER_BYTES, "more bytes", () -> hexScroll += hexHeight));
        bindings.add(new KeyBinding(Shortcut.EARLIER_BYTES, () -> hexScroll -= hexHeight));
        return bindings;
    }

    private void nextDifference(int direction) {
        IntStream.rangeClosed(1, rows.size())
                .map(step -> Math.floorMod(selected + direction * step, rows.size()))
                .filter(i -> rows.get(i).differs())
                .findFirst()
                .ifPresent(this::select);
        list.markJump();
    }

    @Override
    public long end() {
        return rows.size();
    }

    @Override
    public long selected() {
        return selected;
    }

    @Override
    public void select(long row) {
        selected = (int) row;
        hexScroll = 0;
    }

    @Override
    public void paint(Area line, long index) {
        MessageDiff.Row row = rows.get((int) index);
        // The list has taken the first column for its cursor.
        paintField(line.columns(0, sideColumns - 1), row.left(), row.differs());
        paintField(line.columns(sideColumns + 1, line.width()), row.right(), row.differs());
    }

    private static void paintField(Area cell, @Nullable FieldNode node, boolean differs) {
        CellStyle style = differs ? ByteMarks.HIGHLIGHT.bold() : CellStyle.PLAIN;
        cell.add(style, differs ? "* " : "  ");
        if (node == null) {
            cell.add(CellStyle.FAINT, "(absent)");
        } else {
            cell.add(
                            differs ? style : CellStyle.FAINT,
                            "  ".repeat(node.depth()) + node.field().name() + " ")
                    .add(style, node.field().value().display());
        }
    }
}
