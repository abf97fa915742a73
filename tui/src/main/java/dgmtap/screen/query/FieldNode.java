package dgmtap.screen.query;

import dgmtap.field.Field;
import dgmtap.field.Value;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A field and its place in a message's tree of fields.
 *
 * @param path the names from the top down, joined by dots; an element of a list is named by its index
 * @param depth 0 for a top-level field
 */
public record FieldNode(String path, int depth, Field field) {
    /** Returns the fields at every depth, each before those that it contains. */
    public static Stream<FieldNode> allOf(List<Field> fields) {
        return nodesOf(fields, "", 0, false).flatMap(FieldNode::withDescendants);
    }

    private Stream<FieldNode> withDescendants() {
        return Stream.concat(Stream.of(this), children().stream().flatMap(FieldNode::withDescendants));
    }

    List<FieldNode> children() {
        return nodesOf(field.value().children(), path + ".", depth + 1, field.value() instanceof Value.Repeat)
                .toList();
    }

    private static Stream<FieldNode> nodesOf(List<Field> level, String prefix, int depth, boolean areElements) {
        return IntStream.range(0, level.size())
                .mapToObj(i -> new FieldNode(
                        prefix
                                + (areElements
                                        ? Integer.toString(i)
                                        : level.get(i).name()),
                        depth,
                        level.get(i)));
    }

    /** Whether the field contains no others. */
    public boolean isLeaf() {
        return field.value().children().isEmpty();
    }
}
