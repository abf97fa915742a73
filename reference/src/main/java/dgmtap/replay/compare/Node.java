package dgmtap.replay.compare;

import dgmtap.field.Field;
import dgmtap.field.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A field as it is compared: without its place in the frame, and without the fields in it that do not count.
 *
 * @param value for a group or a list, an empty one
 */
public record Node(String name, Value value, List<Node> children) {
    private static final Value GROUP = new Value.Group(List.of());
    private static final Value LIST = new Value.Repeat(List.of());
    private static final int MAX_SHOWN_CHARACTERS = 120;

    /**
     * Returns the tree of a message. Sizes and counts are left out, since they only repeat what they measure.
     *
     * @param varyingPaths the fields to leave out, as paths for {@link Field#find}
     * @param ignoredNames further ones: each is a name, or the last names of a path without its numbers
     */
    public static Node of(List<Field> fields, Set<String> varyingPaths, Set<String> ignoredNames) {
        return new Node("", GROUP, new Pruning(varyingPaths, ignoredNames).children(fields, false, "", "."));
    }

    private record Pruning(Set<String> varyingPaths, Set<String> ignoredNames) {
        List<Node> children(List<Field> fields, boolean isList, String parentPath, String parentNames) {
            List<Node> nodes = new ArrayList<>();
            for (int i = 0; i < fields.size(); i++) {
                Field field = fields.get(i);
                String path = parentPath + (isList ? Integer.toString(i) : field.name());
                String names = isList ? parentNames : parentNames + field.name() + ".";
                boolean isLeftOut = varyingPaths.contains(path)
                        || ignoredNames.stream()
                                .anyMatch(name -> names.endsWith("." + name + ".") || name.equals(field.name()))
                        || (!isList && isSize(field, fields, parentPath.isEmpty()));
                if (!isLeftOut) {
                    Value value = field.value();
                    boolean hasElements = value instanceof Value.Repeat;
                    nodes.add(new Node(
                            field.name(),
                            hasElements ? LIST : value instanceof Value.Group ? GROUP : value,
                            children(value.children(), hasElements, path + ".", names)));
                }
            }
            return nodes;
        }

        private static boolean isSize(Field field, List<Field> siblings, boolean isAtTop) {
            String name = field.name();
            return field.measured() != null
                    || (isAtTop && name.equals("size") && field.value() instanceof Value.Numeric)
                    || siblings.stream()
                            .map(Field::name)
                            .anyMatch(other -> name.equals(other + "_size")
                                    || name.equals("len_" + other)
                                    || name.equals("num_" + other));
        }
    }

    boolean isList() {
        return value instanceof Value.Repeat;
    }

    /** Returns the value as one short line. */
    String display() {
        String text = children.stream()
                .limit(MAX_SHOWN_CHARACTERS)
                .map(child -> (isList() ? "" : child.name + "=") + child.display())
                .collect(Collectors.joining(isList() ? ", " : " "));
        text = isList() ? "[" + text + "]" : value instanceof Value.Group ? "{" + text + "}" : value.display();
        return text.codePointCount(0, text.length()) <= MAX_SHOWN_CHARACTERS
                ? text
                : text.substring(0, text.offsetByCodePoints(0, MAX_SHOWN_CHARACTERS)) + "…";
    }
}
