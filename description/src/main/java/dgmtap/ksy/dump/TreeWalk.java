package dgmtap.ksy.dump;

import dgmtap.ksy.parse.ArrayValue;
import dgmtap.ksy.parse.Field;
import dgmtap.ksy.parse.Mismatch;
import dgmtap.ksy.parse.Struct;
import dgmtap.ksy.parse.Values;
import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.StructType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Goes through a parsed file and evaluates its instances, which may form cycles or go on without end. */
final class TreeWalk {
    private static final int MAX_NESTED_INSTANCES = 300;
    private static final int MAX_DEPTH = 4_000;
    private static final int MAX_PROBLEMS = 20;
    private static final int CHARACTERS_PER_LINE = 32;

    private final TreeWriter writer;
    private final Set<Struct> openStructs = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Set<Attribute> endless = Collections.newSetFromMap(new IdentityHashMap<>());
    private final IdentityHashMap<Attribute, Integer> openInstances = new IdentityHashMap<>();
    private final Set<String> problems = new LinkedHashSet<>();
    private final List<List<Field>> openContents = new ArrayList<>();
    private long charactersLeft;

    private boolean fits = true;

    TreeWalk(TreeWriter writer, long maxCharacters) {
        this.writer = writer;
        this.charactersLeft = maxCharacters;
    }

    FileDump.Outcome run(Struct root, @Nullable Mismatch failure) throws IOException {
        if (failure != null) {
            fits = false;
            note(describe(failure));
        }
        visit("", new Field(root, null, 0, 0), 0);
        if (charactersLeft < 0) {
            fits = false;
            problems.add("the output is cut, because it reached its limit");
        }
        return new FileDump.Outcome(fits, List.copyOf(problems));
    }

    private static String describe(Mismatch failure) {
        return "at offset " + failure.start() + (failure.path().isEmpty() ? "" : ", " + shortened(failure.path()))
                + ": " + failure.getMessage();
    }

    private static String shortened(String path) {
        return path.length() <= 160 ? path : path.substring(0, 60) + " ... " + path.substring(path.length() - 60);
    }

    private void note(String problem) {
        problems.add(problems.size() < MAX_PROBLEMS ? problem : "further instances are left out");
    }

    private void visit(String name, Field field, int depth) throws IOException {
        Object value = field.value();
        charactersLeft -= CHARACTERS_PER_LINE + name.length() + 2L * depth + 2L * Values.length(value);
        if (depth > MAX_DEPTH) {
            charactersLeft = -1;
        } else if (value instanceof Struct struct) {
            writer.open(name, field);
            boolean first = openStructs.add(struct);
            for (Attribute attribute : struct.type().attributes()) {
                if (charactersLeft-- >= 0) {
                    visitAttribute(struct, attribute, first, depth + 1);
                }
            }
            if (first) {
                openStructs.remove(struct);
            }
            writer.close(field);
        } else if (value instanceof ArrayValue array) {
            writer.open(name, field);
            for (int i = 0; i < array.size() && charactersLeft >= 0; i++) {
                visit("[" + i + "]", array.field(i), depth + 1);
            }
            writer.close(field);
        } else {
            writer.leaf(name, field);
        }
    }

    /** A structure that is met again within itself shows only its simple values, which ends the cycle. */
    private void visitAttribute(Struct struct, Attribute attribute, boolean whole, int depth) throws IOException {
        StructType type = struct.type();
        boolean isInstance =
                attribute.slot() >= type.params().size() + type.seq().size();
        if (!struct.has(attribute.slot()) && !(isInstance && struct.isComplete())) {
            return;
        }
        Field field;
        try {
            field = struct.field(attribute.slot());
        } catch (Mismatch failure) {
            // An instance may be meant for other cases only. That it has no value says nothing against the data.
            charactersLeft -= (long) CHARACTERS_PER_LINE * depth;
            fits &= failure.kind() == Mismatch.Kind.UNDEFINED;
            note(describe(failure) + "; the instance " + attribute.id() + " is left out");
            return;
        }
        if (!(field.value() instanceof Struct || field.value() instanceof ArrayValue)) {
            visit(attribute.id(), field, depth);
        } else if (whole && isInstance) {
            visitInstance(attribute, field, depth);
        } else if (whole) {
            visit(attribute.id(), field, depth);
        }
    }

    private void visitInstance(Attribute instance, Field field, int depth) throws IOException {
        int open = openInstances.getOrDefault(instance, 0);
        if (open > 0 && endless.contains(instance)) {
            return;
        }
        List<Field> content = contentOf(field);
        charactersLeft -= content.size();
        boolean repeats = !content.isEmpty() && open > 1 && Collections.frequency(openContents, content) > 1;
        if (repeats || openContents.size() == MAX_NESTED_INSTANCES) {
            endless.add(instance);
            note("the instance " + instance.id()
                    + (repeats ? " repeats itself" : " is nested over " + MAX_NESTED_INSTANCES + " deep")
                    + "; from there on it is left out within itself");
            return;
        }
        openContents.add(content);
        openInstances.put(instance, open + 1);
        visit(instance.id(), field, depth);
        openInstances.put(instance, open);
        openContents.remove(openContents.size() - 1);
    }

    /** Returns the arguments and fields of a structure. They are equal if the same bytes are read alike again. */
    private static List<Field> contentOf(Field field) {
        if (!(field.value() instanceof Struct struct)) {
            return List.of();
        }
        return Stream.concat(struct.type().params().stream(), struct.type().seq().stream())
                .map(attribute -> struct.field(attribute.slot()))
                .map(part -> new Field(part.value(), null, part.startBit(), part.endBit()))
                .toList();
    }
}
