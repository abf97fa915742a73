package dgmtap.cli.html;

import dgmtap.bytes.ByteRange;
import dgmtap.cli.html.ShownMessage.Leaf;
import dgmtap.protocol.Message;
import dgmtap.text.Words;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One message of a finding, with its fields and its bytes.
 *
 * @param role what the message is to the finding
 * @param marked the bytes that matter; null for none in particular
 */
record MessagePane(
        String role, ShownMessage shown, @Nullable ByteRange marked) {
    private static final int MAX_FIELDS = 18;
    private static final int MAX_VALUE_LENGTH = 160;

    /** Writes the pane, and marks what differs from the message of the other pane. */
    void write(Html html, String tag, @Nullable MessagePane other, FileNames files) {
        Message message = shown.message();
        html.open(tag).add("div.role", Html.cut(role, MAX_VALUE_LENGTH)).open("div.title");
        html.add("b", message.type()).text(" from ");
        Names.write(html, message.sender()).text(" to ");
        Names.write(html, message.recipient()).close();
        html.add(
                "div.faint",
                files.packet(message.frame().moment()) + ", "
                        + Words.count(shown.bytes().size(), "byte"));
        fields(html, other);
        new HexDump(shown, marked, offset -> other != null && differsAt(offset, other)).write(html);
        html.close();
    }

    private boolean hasTypeOf(MessagePane other) {
        return shown.message().type().equals(other.shown.message().type());
    }

    /** Marked ranges of one length are compared with each other, and messages of one type byte by byte. */
    private boolean differsAt(int offset, MessagePane other) {
        int there;
        if (marked != null
                && other.marked != null
                && marked.byteCount() == other.marked.byteCount()
                && offset >= marked.start()
                && offset < marked.end()) {
            there = other.marked.start() + offset - marked.start();
        } else if (hasTypeOf(other)) {
            there = offset;
        } else {
            return false;
        }
        return there >= other.shown.bytes().size()
                || (!other.shown.hidden().get(there)
                        && other.shown.bytes().u8(there) != shown.bytes().u8(offset));
    }

    private void fields(Html html, @Nullable MessagePane other) {
        List<Leaf> leaves = shown.leaves();
        Map<String, Leaf> counterparts = new HashMap<>();
        if (other != null && hasTypeOf(other)) {
            other.shown.leaves().forEach(leaf -> counterparts.put(leaf.path(), leaf));
        }
        // If there are too many, the marked fields come first, then those that differ, then the earliest.
        List<Integer> chosen = IntStream.range(0, leaves.size())
                .boxed()
                .sorted(Comparator.comparing((Integer i) -> !isMarked(leaves.get(i)))
                        .thenComparing(i -> !differs(leaves.get(i), counterparts)))
                .limit(MAX_FIELDS)
                .sorted()
                .toList();
        html.open("table.fields");
        int next = 0;
        for (int index : chosen) {
            omission(html, index > next);
            row(html, leaves.get(index), differs(leaves.get(index), counterparts));
            next = index + 1;
        }
        omission(html, leaves.size() > next);
        html.close();
    }

    private void row(Html html, Leaf leaf, boolean differs) {
        html.open(isMarked(leaf) ? "tr.marked" : "tr");
        html.add("td.offset", leaf.range().byteCount() == 0 ? "" : leaf.range().toString());
        html.add("td.field", Html.cut(leaf.path(), MAX_VALUE_LENGTH)).open("td");
        if (leaf.isHidden()) {
            html.add("span.secret", Redaction.HIDDEN);
        } else {
            html.add(differs ? "bdi.differs" : "bdi", Html.cut(leaf.value().display(), MAX_VALUE_LENGTH));
        }
        html.close().close();
    }

    private static void omission(Html html, boolean isNeeded) {
        if (isNeeded) {
            html.open("tr").add("td", "").open("td.omitted", "colspan", 2);
            html.text("… fields left out").close().close();
        }
    }

    private boolean isMarked(Leaf leaf) {
        return marked != null
                && Math.max(marked.start(), leaf.range().start())
                        < Math.min(marked.end(), leaf.range().end());
    }

    private static boolean differs(Leaf leaf, Map<String, Leaf> counterparts) {
        Leaf other = counterparts.get(leaf.path());
        return other == null
                ? !counterparts.isEmpty()
                : !leaf.isHidden() && !other.isHidden() && !other.value().equals(leaf.value());
    }
}
