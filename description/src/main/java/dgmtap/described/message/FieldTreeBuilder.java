package dgmtap.described.message;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.described.keys.ProtocolKeys;
import dgmtap.described.keys.TypeKeys;
import dgmtap.field.Encoding;
import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.ksy.parse.ArrayValue;
import dgmtap.ksy.parse.Struct;
import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.Definition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the parsed structures of one frame into the field tree that filters, output and the screen use. */
final class FieldTreeBuilder {
    static final String TRAILING = "trailing";
    static final String UNDECODED = "undecoded";

    private static final ByteRange NO_BYTES = new ByteRange(0, 0);
    /** Value instances can hold each other's lists, and so describe a tree of any size. */
    private static final int MAX_COMPUTED_ITEMS = 10_000;

    private static final int MAX_COMPUTED_NESTING = 8;

    private final ProtocolKeys keys;
    private final Bytes frame;
    private final @Nullable SizeFields sizes;
    private final List<Field> varying = new ArrayList<>(0);
    /** Which attributes to visit; null for all. */
    private @Nullable FieldRoutes routes;

    private int depth;
    private int computedItemCount;

    /** Without structures, the fields do not tell which of them are sizes. */
    FieldTreeBuilder(ProtocolKeys keys, Bytes frame, List<Struct> structures) {
        this.keys = keys;
        this.frame = frame;
        this.sizes = structures.isEmpty() ? null : new SizeFields(keys, structures, frame.size());
    }

    /** The bytes after the last field become {@code trailing}, or {@code undecoded} if the parse failed. */
    List<Field> build(Struct root, boolean isComplete) {
        List<Field> fields = children(root, false);
        int end = 0;
        for (Attribute attribute : root.type().seq()) {
            dgmtap.ksy.parse.Field parsed = Structures.fieldOf(root, attribute);
            end = parsed == null
                    ? end
                    : Math.max(end, FieldRanges.of(parsed, frame.size()).end());
        }
        if (end < frame.size()) {
            ByteRange rest = new ByteRange(end, frame.size());
            fields.add(new Field(
                    isComplete ? TRAILING : UNDECODED, rest, new Value.Blob(frame.slice(rest)), Encoding.HEX));
        }
        return List.copyOf(fields);
    }

    /** Builds only the fields that these routes lead to, and their ancestors. */
    List<Field> buildPruned(Struct root, FieldRoutes wanted) {
        routes = wanted;
        return children(root, false);
    }

    /** Returns the paths of the fields under {@code varies}, in a tree that this builder has made. */
    Set<String> varyingPaths(List<Field> fields) {
        Set<String> paths = new LinkedHashSet<>();
        Set<Field> wanted = Collections.newSetFromMap(new IdentityHashMap<>());
        wanted.addAll(varying);
        fields.forEach(field -> addVaryingPaths(field, field.name(), wanted, paths));
        return paths;
    }

    private static void addVaryingPaths(Field field, String path, Set<Field> varying, Set<String> paths) {
        if (varying.contains(field)) {
            paths.add(path);
            return;
        }
        List<Field> children = field.value().children();
        for (int i = 0; i < children.size(); i++) {
            Object step =
                    field.value() instanceof Value.Repeat ? i : children.get(i).name();
            addVaryingPaths(children.get(i), path + "." + step, varying, paths);
        }
    }

    private List<Field> children(Struct struct, boolean isProcessed) {
        TypeKeys typeKeys = keys.of(struct.type());
        FieldRoutes wanted = routes;
        List<Attribute> attributes = wanted == null ? struct.type().attributes() : wanted.of(struct.type());
        List<Field> children = new ArrayList<>(attributes.size());
        for (int i = 0; i < attributes.size(); i++) {
            Attribute attribute = attributes.get(i);
            if (!(attribute.definition() instanceof Definition.Parameter)
                    && !typeKeys.hidden().contains(attribute.id())) {
                routes = wanted == null ? null : wanted.inside(attribute);
                Field child = member(attribute.id(), struct, attribute, isProcessed);
                routes = wanted;
                if (child != null) {
                    children.add(child);
                    if (typeKeys.varying().contains(attribute.id())) {
                        varying.add(child);
                    }
                }
            }
        }
        return children;
    }

    private @Nullable Field member(String name, Struct owner, Attribute attribute, boolean isProcessed) {
        dgmtap.ksy.parse.Field parsed = Structures.fieldOf(owner, attribute);
        if (parsed == null) {
            return null;
        }
        boolean isAddress = keys.of(owner.type()).addresses().contains(attribute.id());
        ScalarFields scalars = new ScalarFields(frame, owner, isAddress, isProcessed);
        Field field = attribute.definition() instanceof Definition.Computed
                ? computed(name, parsed.value(), isAddress, 0)
                : field(name, parsed, scalars);
        if (sizes == null) {
            return field;
        } else if (field != null && sizes.isFixed(owner, attribute)) {
            // A size that cannot be written makes an edit refuse another length.
            ByteRange range = FieldRanges.of(parsed, frame.size());
            Field size = new Field("the size of " + name, NO_BYTES, new Value.Numeric(range.byteCount(), null));
            field = field.sizedBy(Stream.concat(field.hiddenSizes().stream(), Stream.of(size.measuring(range)))
                    .toList());
        }
        ByteRange measured = sizes.measuredBy(owner, attribute);
        return field == null || measured == null ? field : field.measuring(measured);
    }

    /** Ignores the routes, so that the result is null only if the full tree has no such field either. */
    private @Nullable Field wholeMember(String name, Struct owner, Attribute attribute, boolean isProcessed) {
        FieldRoutes wanted = routes;
        routes = null;
        Field field = member(name, owner, attribute, isProcessed);
        routes = wanted;
        return field;
    }

    /** Returns null for a structure, which the tree has elsewhere, and for a list beyond the limits. */
    private @Nullable Field computed(String name, @Nullable Object parsed, boolean isAddress, int nesting) {
        if (!(parsed instanceof ArrayValue array)) {
            Value value = ScalarFields.valueOf(parsed, isAddress);
            return value == null ? null : new Field(name, NO_BYTES, value);
        }
        List<Field> elements = new ArrayList<>();
        for (int i = 0; i < array.size(); i++) {
            boolean hasRoom = nesting < MAX_COMPUTED_NESTING && computedItemCount++ < MAX_COMPUTED_ITEMS;
            Field element = hasRoom ? computed(name, array.get(i), isAddress, nesting + 1) : null;
            if (element == null) {
                return null;
            }
            elements.add(element);
        }
        return new Field(name, NO_BYTES, new Value.Repeat(elements));
    }

    private @Nullable Field field(String name, dgmtap.ksy.parse.Field parsed, ScalarFields scalars) {
        if (routes != null
                && parsed.value() instanceof Struct struct
                && routes.of(struct.type()).isEmpty()) {
            return null;
        }
        ByteRange range = FieldRanges.of(parsed, frame.size());
        if (parsed.value() instanceof ArrayValue array) {
            List<Field> elements = new ArrayList<>(array.size());
            for (int i = 0; i < array.size(); i++) {
                Field element = field(name, array.field(i), scalars);
                if (element != null) {
                    elements.add(element);
                }
            }
            return routes != null && elements.isEmpty() ? null : new Field(name, range, new Value.Repeat(elements));
        }
        if (!(parsed.value() instanceof Struct struct)) {
            return scalars.field(name, parsed, range);
        }
        if (depth == Structures.MAX_DEPTH) {
            return null;
        }
        depth++;
        Field field = structure(name, struct, range, scalars.isProcessed() || Layouts.isProcessed(parsed.layout()));
        depth--;
        return field;
    }

    private @Nullable Field structure(String name, Struct struct, ByteRange range, boolean isProcessed) {
        Attribute shown = keys.of(struct.type()).show();
        Field field = shown == null ? null : wholeMember(name, struct, shown, isProcessed);
        if (shown == null || field == null) {
            List<Field> children = children(struct, isProcessed);
            return routes != null && children.isEmpty() ? null : new Field(name, range, new Value.Group(children));
        } else if (shown.definition() instanceof Definition.Computed) {
            Field whole = ScalarFields.computed(name, field.value(), frame, range);
            return field.measured() == null ? whole : whole.measuring(field.measured());
        }
        List<Field> hiddenSizes = new ArrayList<>(field.hiddenSizes());
        for (Attribute attribute : struct.type().seq()) {
            Field other =
                    attribute.slot() == shown.slot() ? null : member(attribute.id(), struct, attribute, isProcessed);
            if (other != null && other.measured() != null) {
                hiddenSizes.add(other);
            }
        }
        return field.sizedBy(hiddenSizes);
    }
}
