package dgmtap.cli.html;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.protocol.Message;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * A message as the page may show it.
 *
 * @param hidden the offsets of the frame's secret bytes
 */
record ShownMessage(Message message, BitSet hidden) {
    private static final int MAX_FIELDS = 10_000;

    /**
     * A field that has no fields inside it.
     *
     * @param path the names that lead to it: {@code moves.0.x_offset}
     */
    record Leaf(String path, ByteRange range, Value value, boolean isHidden) {}

    Bytes bytes() {
        return message.frame().bytes();
    }

    boolean hasSecret() {
        return !hidden.isEmpty();
    }

    boolean hides(ByteRange range) {
        int next = hidden.nextSetBit(range.start());
        return next >= 0 && next < range.end();
    }

    /** A summary is made from the fields, so it is left out whole if any of them is secret. */
    String summary() {
        return hasSecret() ? "" : message.content().summary();
    }

    /** Returns the first fields, in order. */
    List<Leaf> leaves() {
        List<Leaf> leaves = new ArrayList<>();
        addLeaves("", message.content().fields(), false, leaves);
        return leaves;
    }

    private void addLeaves(String prefix, List<Field> fields, boolean isList, List<Leaf> leaves) {
        for (int i = 0; i < fields.size() && leaves.size() < MAX_FIELDS; i++) {
            Field field = fields.get(i);
            String path = prefix + (isList ? Integer.toString(i) : field.name());
            Value value = field.value();
            if (value.children().isEmpty()) {
                leaves.add(new Leaf(path, field.range(), value, hides(field.range()) || mayCopySecret(field)));
            } else {
                addLeaves(path + ".", value.children(), value instanceof Value.Repeat, leaves);
            }
        }
    }

    /** A field without bytes of its own was computed from others. */
    private boolean mayCopySecret(Field field) {
        boolean hasContent = (field.value() instanceof Value.Text text
                        && !text.text().isEmpty())
                || (field.value() instanceof Value.Blob blob && !blob.bytes().isEmpty());
        return hasSecret() && hasContent && field.range().byteCount() == 0;
    }
}
