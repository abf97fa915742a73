package dgmtap.screen.pane;

import dgmtap.bytes.ByteRange;
import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.finding.Finding;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.screen.query.FieldNode;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.ListView;
import dgmtap.screen.widget.Shortcut;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The fields of one message as a tree that can be folded. The selected path and the folded paths are kept from one
 * message to the next.
 */
final class FieldTreePane implements ListView.Rows {
    final ListView view = new ListView(this);

    private final Set<String> collapsed = new HashSet<>();
    private List<Field> fields = List.of();
    private List<Insight.Reference> references = List.of();
    private List<Finding> findings = List.of();
    private List<FieldNode> nodes = List.of();
    private String path = "type";

    void show(Message message) {
        fields = message.content().fields();
        references = message.insights(Insight.Reference.class);
        findings = message.findings();
        flatten();
    }

    List<Field> fields() {
        return fields;
    }

    private void flatten() {
        nodes = FieldNode.allOf(fields)
                .filter(node -> collapsed.stream()
                        .noneMatch(each ->
                                isWithin(node.path(), each) && !node.path().equals(each)))
                .toList();
    }

    private static boolean isWithin(String path, String ancestor) {
        return path.equals(ancestor) || path.startsWith(ancestor + ".");
    }

    Optional<FieldNode> selectedNode() {
        return nodes.stream().skip(selected()).findFirst();
    }

    void select(String wanted) {
        path = wanted;
        view.markJump();
        collapsed.removeIf(each -> isWithin(wanted, each) && !wanted.equals(each));
        flatten();
    }

    /** Selects the smallest field that contains the whole range, or else the smallest that contains its first byte. */
    void select(ByteRange range) {
        FieldNode.allOf(fields)
                .filter(node -> node.field().range().start() <= range.start()
                        && node.field().range().end() > range.start())
                .min(Comparator.comparing(
                                (FieldNode node) -> node.field().range().end() < range.end())
                        .thenComparing(node -> node.field().range().byteCount())
                        .thenComparing(node -> -node.depth()))
                .ifPresent(node -> select(node.path()));
    }

    /** Returns the reference to another message from the selected field, or from a field that contains it. */
    Optional<Insight.Reference> reference() {
        return selectedNode()
                .flatMap(node -> references.stream()
                        .filter(each -> isWithin(node.path(), each.field()))
                        .findFirst());
    }

    List<Insight.Reference> references() {
        return references;
    }

    List<KeyBinding> bindings() {
        return Stream.concat(
                        view.bindings().stream(),
                        Stream.of(
                                new KeyBinding(Shortcut.FOLD, "fold", this::collapse),
                                new KeyBinding(Shortcut.UNFOLD, "unfold", this::expand)))
                .toList();
    }

    private void collapse() {
        selectedNode().ifPresent(node -> {
            if (node.field().value().children().isEmpty() || !collapsed.add(node.path())) {
                path = node.path().replaceFirst("\\.[^.]*$", "");
            }
        });
        flatten();
    }

    private void expand() {
        selectedNode().ifPresent(node -> collapsed.remove(node.path()));
        flatten();
    }

    @Override
    public long end() {
        return nodes.size();
    }

    @Override
    public long selected() {
        return IntStream.range(0, nodes.size())
                .filter(i -> isWithin(path, nodes.get(i).path()))
                .max()
                .orElse(0);
    }

    @Override
    public void select(long row) {
        path = nodes.get((int) row).path();
    }

    @Override
    public void paint(Area line, long row) {
        FieldNode node = nodes.get((int) row);
        Value value = node.field().value();
        String foldMarker = value.children().isEmpty() ? "  " : collapsed.contains(node.path()) ? "+ " : "- ";
        String link = references.stream()
                .filter(each -> each.field().equals(node.path()))
                .map(each -> " → " + each.label())
                .findFirst()
                .orElse("");
        Optional<CellStyle> findingStyle = findings.stream()
                .filter(finding -> node.field().range().equals(finding.range()))
                .map(finding -> StatusLabel.of(finding.severity()).style())
                .findFirst();
        Area text = line.columns(0, line.width() - link.length());
        text.add(CellStyle.FAINT, " ".repeat(2 * node.depth()) + foldMarker)
                .add(
                        findingStyle.orElse(CellStyle.FAINT),
                        node.field().name() + (findingStyle.isPresent() ? "!" : "") + " ")
                .add(value.display());
        line.columns(text.width() - text.rest().width(), line.width()).add(CellStyle.ACCENT, link);
    }
}
