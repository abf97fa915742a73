package dgmtap.screen.query;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.Message;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The differences between two messages. Fields are paired by their paths, and bytes are compared within each pair. So a
 * field that is longer on one side does not make everything after it differ.
 */
public final class MessageDiff {
    private final List<Row> rows = new ArrayList<>();
    private final Side left;
    private final Side right;

    /** A field of both messages, or of only one. */
    public record Row(@Nullable FieldNode left, @Nullable FieldNode right, boolean differs) {}

    /** One of the messages, and which of its bytes differ from the other's. */
    public static final class Side {
        private final Message message;
        private final Bytes frame;
        private final List<FieldNode> nodes;
        private final BitSet differing = new BitSet();

        private Side(Message message) {
            this.message = message;
            this.frame = message.frame().bytes();
            this.nodes = FieldNode.allOf(message.content().fields()).toList();
        }

        public Message message() {
            return message;
        }

        public boolean differsAt(int offset) {
            return differing.get(offset);
        }

        public int differingByteCount() {
            return differing.cardinality();
        }

        /** Returns the offsets of a field's bytes, unless they belong to the fields inside it. */
        private int[] offsetsOf(@Nullable FieldNode node) {
            ByteRange range = node == null || !node.isLeaf()
                    ? new ByteRange(0, 0)
                    : node.field().range();
            return IntStream.range(range.start(), Math.min(range.end(), frame.size()))
                    .toArray();
        }

        private int[] offsetsOutsideFields() {
            BitSet outside = new BitSet();
            outside.set(0, frame.size());
            nodes.forEach(node -> IntStream.of(offsetsOf(node)).forEach(outside::clear));
            return outside.stream().toArray();
        }
    }

    public MessageDiff(Message leftMessage, Message rightMessage) {
        left = new Side(leftMessage);
        right = new Side(rightMessage);
        pairFields();
        compareBytes(left.offsetsOutsideFields(), right.offsetsOutsideFields());
    }

    /** Keeps the order of both sides. A path may occur twice in a message, and its occurrences are paired in turn. */
    private void pairFields() {
        Map<String, Deque<Integer>> rightIndexes = new HashMap<>();
        for (int i = 0; i < right.nodes.size(); i++) {
            rightIndexes
                    .computeIfAbsent(right.nodes.get(i).path(), any -> new ArrayDeque<>())
                    .add(i);
        }
        int next = 0;
        for (FieldNode node : left.nodes) {
            Integer partner =
                    rightIndexes.getOrDefault(node.path(), new ArrayDeque<>()).poll();
            if (partner == null || partner < next) {
                addRow(node, null);
            } else {
                right.nodes.subList(next, partner).forEach(unpaired -> addRow(null, unpaired));
                addRow(node, right.nodes.get(partner));
                next = partner + 1;
            }
        }
        right.nodes.subList(next, right.nodes.size()).forEach(unpaired -> addRow(null, unpaired));
    }

    private void addRow(@Nullable FieldNode one, @Nullable FieldNode other) {
        boolean bytesDiffer = compareBytes(left.offsetsOf(one), right.offsetsOf(other));
        rows.add(new Row(one, other, one == null || other == null || valuesDiffer(one, other, bytesDiffer)));
    }

    /** Fields of a few bits share their byte, so a byte that differs counts only for a field without a mask. */
    private static boolean valuesDiffer(FieldNode one, FieldNode other, boolean bytesDiffer) {
        if (!one.isLeaf() || !other.isLeaf()) {
            return !one.field().value().display().equals(other.field().value().display());
        }
        return !one.field().value().equals(other.field().value())
                || (bytesDiffer && one.field().mask() == 0);
    }

    /** Compares the bytes at two lists of offsets, records those that differ, and returns whether any do. */
    private boolean compareBytes(int[] leftOffsets, int[] rightOffsets) {
        boolean anyDiffers = false;
        for (int i = 0; i < Math.max(leftOffsets.length, rightOffsets.length); i++) {
            boolean isOnBoth = i < leftOffsets.length && i < rightOffsets.length;
            if (!isOnBoth || left.frame.u8(leftOffsets[i]) != right.frame.u8(rightOffsets[i])) {
                anyDiffers = true;
                if (i < leftOffsets.length) {
                    left.differing.set(leftOffsets[i]);
                }
                if (i < rightOffsets.length) {
                    right.differing.set(rightOffsets[i]);
                }
            }
        }
        return anyDiffers;
    }

    public List<Row> rows() {
        return rows;
    }

    public Side left() {
        return left;
    }

    public Side right() {
        return right;
    }
}
