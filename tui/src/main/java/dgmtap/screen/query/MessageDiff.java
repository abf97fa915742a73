package dgmtap.screen.query;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.field.Value;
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
 * The differences between two messages. Fields are paired by their names, and bytes are compared within each pair. So
 * a field that is longer on one side does not make everything after it differ, and nor does a list's missing element.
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

        private List<FieldNode> topLevel() {
            return nodes.stream().filter(node -> node.depth() == 0).toList();
        }

        /** Returns the offsets of a field's bytes, unless they belong to the fields inside it. */
        private int[] offsetsOf(@Nullable FieldNode node) {
            ByteRange range = node == null || !node.isLeaf()
                    ? new ByteRange(0, 0)
                    : node.field().range();
            return IntStream.range(range.start(), Math.min(range.end(), frame.size()))
                    .toArray();
        }

        private Bytes bytesOf(FieldNode node) {
            ByteRange range = node.field().range();
            return frame.slice(Math.min(range.start(), frame.size()), Math.min(range.end(), frame.size()));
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
        pairByName(left.topLevel(), right.topLevel());
        compareBytes(left.offsetsOutsideFields(), right.offsetsOutsideFields());
    }

    /** Keeps the order of both sides. A name may occur twice, and its occurrences are paired in turn. */
    private void pairByName(List<FieldNode> lefts, List<FieldNode> rights) {
        Map<String, Deque<Integer>> rightIndexes = new HashMap<>();
        for (int i = 0; i < rights.size(); i++) {
            rightIndexes
                    .computeIfAbsent(rights.get(i).field().name(), any -> new ArrayDeque<>())
                    .add(i);
        }
        int next = 0;
        for (FieldNode node : lefts) {
            Integer partner = rightIndexes
                    .getOrDefault(node.field().name(), new ArrayDeque<>())
                    .poll();
            if (partner == null || partner < next) {
                addRows(node, null);
            } else {
                rights.subList(next, partner).forEach(unpaired -> addRows(null, unpaired));
                addRows(node, rights.get(partner));
                next = partner + 1;
            }
        }
        rights.subList(next, rights.size()).forEach(unpaired -> addRows(null, unpaired));
    }

    /** Pairs the equal elements at the ends of two lists with each other, and those before them by their index. */
    private void pairElements(List<FieldNode> lefts, List<FieldNode> rights) {
        int leftEnd = lefts.size();
        int rightEnd = rights.size();
        while (leftEnd > 0
                && rightEnd > 0
                && left.bytesOf(lefts.get(leftEnd - 1)).equals(right.bytesOf(rights.get(rightEnd - 1)))) {
            leftEnd--;
            rightEnd--;
        }
        for (int i = 0; i < Math.max(leftEnd, rightEnd); i++) {
            addRows(i < leftEnd ? lefts.get(i) : null, i < rightEnd ? rights.get(i) : null);
        }
        for (int i = 0; leftEnd + i < lefts.size(); i++) {
            addRows(lefts.get(leftEnd + i), rights.get(rightEnd + i));
        }
    }

    /** Adds the row of a pair, and those of the fields inside it. */
    private void addRows(@Nullable FieldNode one, @Nullable FieldNode other) {
        boolean bytesDiffer = compareBytes(left.offsetsOf(one), right.offsetsOf(other));
        rows.add(new Row(one, other, one == null || other == null || valuesDiffer(one, other, bytesDiffer)));
        List<FieldNode> lefts = one == null ? List.of() : one.children();
        List<FieldNode> rights = other == null ? List.of() : other.children();
        if (one != null && one.field().value() instanceof Value.Repeat) {
            pairElements(lefts, rights);
        } else {
            pairByName(lefts, rights);
        }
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
