package dgmtap.described.message;

import dgmtap.ksy.parse.ArrayValue;
import dgmtap.ksy.parse.Field;
import dgmtap.ksy.parse.Mismatch;
import dgmtap.ksy.parse.Struct;
import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.Definition;
import dgmtap.ksy.tree.Expr;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lists the structures of a message, each before those inside it. That reads the instances that have a position. */
public final class Structures {
    /** An instance may lead to another without end, or back to its own structure. */
    static final int MAX_DEPTH = 300;

    private final List<Struct> all = new ArrayList<>();
    private final boolean readsInstances;
    private @Nullable Mismatch failure;
    private int deepest;

    /** Without {@code readsInstances}, only the sequences are followed. */
    public Structures(Struct root, boolean readsInstances) {
        this.readsInstances = readsInstances;
        add(root, 0);
    }

    private void add(@Nullable Object value, int depth) {
        if (value instanceof Struct struct && depth < MAX_DEPTH) {
            all.add(struct);
            deepest = Math.max(deepest, depth);
            int firstSlot = struct.type().params().size();
            int count = struct.type().seq().size();
            for (int i = 0; i < count; i++) {
                Object member = struct.get(firstSlot + i);
                if (member instanceof Struct || member instanceof ArrayValue) {
                    add(member, depth + 1);
                }
            }
            if (readsInstances) {
                addInstances(struct, depth);
            }
        } else if (value instanceof ArrayValue array) {
            for (int i = 0; i < array.size(); i++) {
                add(array.get(i), depth);
            }
        }
    }

    private void addInstances(Struct struct, int depth) {
        List<Attribute> instances = struct.type().instances();
        for (int i = 0; i < instances.size(); i++) {
            Attribute instance = instances.get(i);
            if (failure == null && instance.definition() instanceof Definition.Read) {
                try {
                    add(struct.get(instance.slot()), depth + 1);
                } catch (Mismatch e) {
                    failure = e;
                }
            }
        }
    }

    public List<Struct> all() {
        return all;
    }

    /** Returns how many structures lie around the innermost one. */
    int deepest() {
        return deepest;
    }

    /** Returns why an instance could not be read, or null if all could. */
    @Nullable
    Mismatch failure() {
        return failure;
    }

    /** Returns a field or an instance, or null if it is absent, was not reached, or has no value. */
    static @Nullable Field fieldOf(Struct struct, Attribute attribute) {
        try {
            Field field = struct.field(attribute.slot());
            return field.value() == null ? null : field;
        } catch (Mismatch e) {
            return null;
        }
    }

    /** Returns the value of an expression, or null if it has none. */
    public static @Nullable Object valueOf(Struct struct, Expr expr) {
        try {
            return struct.evaluate(expr);
        } catch (Mismatch e) {
            return null;
        }
    }
}
