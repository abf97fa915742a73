package dgmtap.screen.pane;

import dgmtap.bytes.ByteRange;
import dgmtap.finding.Finding;
import dgmtap.finding.FindingText;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.screen.query.FieldNode;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.PaneTitle;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import dgmtap.text.Words;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Draws one message in full: its findings, and under them its fields and its bytes side by side. */
public final class DetailPane {
    private static final int MIN_FIELD_COLUMNS = 44;

    private final FieldTreePane tree = new FieldTreePane();
    private final HexPane hex = new HexPane(tree);
    private Focus focus = Focus.LIST;
    private @Nullable FrameEvent shown;

    /** Which pane gets the keys. {@code LIST} is the list of messages, which is outside this pane. */
    public enum Focus {
        LIST,
        FIELDS,
        BYTES
    }

    /** Draws the findings in at most half of the area, and returns the rows under them. */
    private static Area drawFindings(Area area, List<Finding> findings) {
        Area rest = area.part(1, 0, area.width() - 2, area.height() / 2);
        int before = rest.height();
        for (Finding finding : findings) {
            String head = Words.label(finding.severity()) + " " + finding.code() + ": ";
            Area first = rest.row(0);
            rest = rest.paragraph(CellStyle.PLAIN, head + FindingText.body(finding));
            first.add(StatusLabel.of(finding.severity()).style(), head);
        }
        return area.below(before - rest.height());
    }

    /** Loads a message, unless it is already loaded, and selects the field that its first finding points at. */
    public void show(Message message) {
        if (!message.frame().equals(shown)) {
            shown = message.frame();
            tree.show(message);
            hex.show(message);
            message.findings().stream()
                    .map(Finding::range)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .ifPresent(tree::select);
        }
    }

    public Focus focus() {
        return focus;
    }

    public void setFocus(Focus focus) {
        this.focus = focus;
    }

    /** Selects the field with this {@link FieldNode#path}, and unfolds its parents. */
    public void selectField(String path) {
        tree.select(path);
    }

    /** Selects the smallest field that contains these bytes. */
    public void selectBytes(ByteRange range) {
        tree.select(range);
    }

    /** Marks the bytes that a search has found in the loaded message, and selects their field. */
    public void showMatch(ByteRange range) {
        hex.showMatch(range);
    }

    public Optional<FieldNode> selectedField() {
        return tree.selectedNode();
    }

    /** Returns the reference from the selected field to another message, if it has one. */
    public Optional<Insight.Reference> selectedReference() {
        return tree.reference();
    }

    /** Returns all references from the loaded message to others. */
    public List<Insight.Reference> references() {
        return tree.references();
    }

    /** Draws the message, which must have been passed to {@link #show}. */
    public void draw(Area area, Message message) {
        draw(area, message, UnaryOperator.identity());
    }

    /** Does the same, and lets {@code drawLinks} draw under the findings. That returns the rows that it has left. */
    public void draw(Area area, Message message, UnaryOperator<Area> drawLinks) {
        Area rest = area;
        if (!message.findings().isEmpty()) {
            area.rule();
            rest = drawFindings(area.below(1), message.findings());
        }
        rest = drawLinks.apply(rest);
        int hexColumns =
                rest.width() > HexRows.WIDE_COLUMNS + MIN_FIELD_COLUMNS ? HexRows.WIDE_COLUMNS : HexPane.NARROW_COLUMNS;
        int split = rest.width() - hexColumns - 1;
        Area heading = PaneTitle.draw(rest.rule(), "Fields", focus == Focus.FIELDS);
        tree.selectedNode()
                .ifPresent(node ->
                        heading.add(CellStyle.FAINT, describeRange(node.field().range()) + " "));
        Area panes = drawLongValue(rest.below(1), split);
        rest.part(split, 0, 1, 1).add(CellStyle.FAINT, "┬");
        panes.columns(split, 1).fill(CellStyle.FAINT, "│");
        tree.view.draw(panes.columns(0, split), focus == Focus.FIELDS, () -> focus = Focus.FIELDS);
        hex.draw(panes.columns(split + 1, hexColumns), focus == Focus.BYTES, () -> focus = Focus.BYTES);
        String name = focus == Focus.BYTES
                ? "Byte " + hex.cursor()
                : Words.count(message.frame().bytes().size(), "byte");
        hex.drawLegend(PaneTitle.draw(rest.columns(split + 2, hexColumns).row(0), name, focus == Focus.BYTES));
    }

    private static String describeRange(ByteRange range) {
        return range.byteCount() == 0 ? "no bytes" : (range.byteCount() == 1 ? "byte " : "bytes ") + range;
    }

    /** Repeats the selected field at the bottom if it is too long for its row, and returns the rows above that. */
    private Area drawLongValue(Area panes, int treeColumns) {
        FieldNode node =
                tree.selectedNode().filter(any -> focus == Focus.FIELDS).orElse(null);
        String text = node == null
                ? ""
                : node.field().name() + " " + node.field().value().display();
        if (node == null || Area.widthOf(text) + 2 * node.depth() + 4 <= treeColumns) {
            return panes;
        }
        int rowCount = Math.min(panes.height() / 2, panes.wrap(text).size());
        panes.below(panes.height() - rowCount).paragraph(CellStyle.ACCENT, text);
        return panes.rows(0, panes.height() - rowCount);
    }

    /** Returns the keys of the fields or of the bytes, whichever has the focus; none if the list has it. */
    public List<KeyBinding> bindings() {
        return switch (focus) {
            case LIST -> List.of();
            case FIELDS -> tree.bindings();
            case BYTES -> hex.bindings();
        };
    }
}
