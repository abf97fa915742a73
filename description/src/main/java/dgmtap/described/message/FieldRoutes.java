package dgmtap.described.message;

import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.Definition;
import dgmtap.ksy.tree.Description;
import dgmtap.ksy.tree.Layout;
import dgmtap.ksy.tree.StructType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** For one field name, the attributes of each type that have this name or may hold a field that has. */
final class FieldRoutes {
    private final String name;
    /** The routes for the rest of a path, inside the fields that have the name. Null if the path ends here. */
    private final @Nullable FieldRoutes rest;

    private final List<List<Attribute>> byType;

    private FieldRoutes(Description description, String name, @Nullable FieldRoutes rest) {
        this.name = name;
        this.rest = rest;
        BitSet holders = holders(description.types());
        this.byType = description.types().stream()
                .map(type -> type.attributes().stream()
                        .filter(attribute -> attribute.id().equals(name)
                                || typesOf(attribute).anyMatch(holders::get))
                        .toList())
                .toList();
    }

    /** Returns the routes to the fields at a path, such as {@code answers.ttl}. */
    static FieldRoutes along(Description description, String path) {
        List<String> names = List.of(path.split("\\.", -1));
        FieldRoutes routes = new FieldRoutes(description, names.get(names.size() - 1), null);
        for (int i = names.size() - 2; i >= 0; i--) {
            // A list and its items have one name, so two equal steps may be a single attribute.
            if (!names.get(i).equals(routes.name)) {
                routes = new FieldRoutes(description, names.get(i), routes);
            }
        }
        return routes;
    }

    /** Returns the routes to follow inside an attribute, or null if all of it is wanted. */
    @Nullable
    FieldRoutes inside(Attribute attribute) {
        return name.equals(attribute.id()) ? rest : this;
    }

    List<Attribute> of(StructType type) {
        return byType.get(type.index());
    }

    /** Returns the indexes of the types that may hold the field, at any depth. */
    private BitSet holders(List<StructType> types) {
        List<List<Integer>> users = new ArrayList<>();
        types.forEach(any -> users.add(new ArrayList<>()));
        Deque<Integer> pending = new ArrayDeque<>();
        for (StructType type : types) {
            for (Attribute attribute : type.attributes()) {
                typesOf(attribute).forEach(used -> users.get(used).add(type.index()));
                if (attribute.id().equals(name)) {
                    pending.add(type.index());
                }
            }
        }
        BitSet holders = new BitSet();
        while (!pending.isEmpty()) {
            int index = pending.remove();
            if (!holders.get(index)) {
                holders.set(index);
                pending.addAll(users.get(index));
            }
        }
        return holders;
    }

    private static IntStream typesOf(Attribute attribute) {
        return attribute.definition() instanceof Definition.Read read ? typesOf(read.layout()) : IntStream.empty();
    }

    private static IntStream typesOf(@Nullable Layout layout) {
        if (layout instanceof Layout.Switch choice) {
            return IntStream.concat(
                    choice.cases().stream().flatMapToInt(each -> typesOf(each.layout())), typesOf(choice.otherwise()));
        }
        return layout instanceof Layout.Nested nested ? IntStream.of(nested.type()) : IntStream.empty();
    }
}
