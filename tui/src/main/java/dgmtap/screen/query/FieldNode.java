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
        return nodesOf(fields, "", 0, false);
    }

    private static Stream<FieldNode> nodesOf(List<Field> level, String prefix, int depth, boolean areElements) {
        return IntStream.range(0, level.size()).boxed().flatMap(i -> {
            Field field = level.get(i);
            FieldNode node = new FieldNode(prefix + (areElements ? i.toString() : field.name()), depth, field);
            boolean isList = field.value() instanceof Value.Repeat;
            return Stream.concat(
                    Stream.of(node), nodesOf(field.value().children(), node.path() + ".", depth + 1, isList));
        });
    }

    /** Whether the field contains no others. */
    public boolean isLeaf() {
        return field.value().children().isEmpty();
    }
}
