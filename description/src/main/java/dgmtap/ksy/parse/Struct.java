package dgmtap.ksy.parse;

import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.StructType;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A parsed structure, or as much of it as was read. Its instances are evaluated on first use. Not thread-safe. */
public final class Struct {
    final Parser parser;
    final ByteStream io;
    final @Nullable Field[] fields;

    @Nullable
    Struct parent;

    @Nullable
    Struct root;
    /** The calculated byte order, or null if there is none. */
    @Nullable
    Boolean littleEndian;
    /** The index in the sequence of the field to read next, or -1 before the byte order is calculated. */
    int next = -1;
    /** The field that is being read. It is kept while bytes are awaited. */
    @Nullable
    AttributeReader reading;
    /** The innermost of the instances that are being evaluated. */
    @Nullable
    AttributeReader evaluating;

    private final StructType type;
    private final @Nullable Struct holder;
    private final @Nullable Attribute heldAs;
    private final int index;

    Struct(
            Parser parser,
            StructType type,
            ByteStream io,
            @Nullable Struct holder,
            @Nullable Attribute heldAs,
            int index) {
        parser.budget.allocate(96 + 8L * type.attributes().size());
        this.parser = parser;
        this.type = type;
        this.io = io;
        this.holder = holder;
        this.heldAs = heldAs;
        this.index = index;
        this.fields = new Field[type.attributes().size()];
    }

    public StructType type() {
        return type;
    }

    /** Whether the parse has reached this attribute, or this instance was evaluated. Its value may still be absent. */
    public boolean has(int slot) {
        return fields[slot] != null;
    }

    /** Whether the whole sequence was read. */
    public boolean isComplete() {
        return next == type.seq().size();
    }

    /**
     * Returns a value, or null if it is absent or was not reached.
     *
     * @throws Mismatch if it is an instance, and that fails
     */
    public @Nullable Object get(int slot) {
        return field(slot).value();
    }

    public @Nullable Object get(String id) {
        Attribute attribute = type.attribute(id);
        if (attribute == null) {
            throw new IllegalArgumentException(type.name() + " has no attribute " + id);
        }
        return get(attribute.slot());
    }

    /** Like {@link #get(int)}, with the place of the value. */
    public Field field(int slot) {
        Field field = fields[slot];
        return field != null ? field : unread(slot);
    }

    private Field unread(int slot) {
        boolean isInstance = slot >= fields.length - type.instances().size();
        return isInstance ? AttributeReader.instance(this, type.attributes().get(slot)) : AttributeReader.ABSENT;
    }

    /**
     * Evaluates an expression that was compiled for this structure's type.
     *
     * @throws Mismatch if that fails
     */
    public @Nullable Object evaluate(Expr expr) {
        return new Evaluator(this).evaluate(expr);
    }

    /** Returns the order that {@link Layout.Endian#CALCULATED} stands for here. */
    public boolean littleEndian() {
        return Boolean.TRUE.equals(littleEndian);
    }

    /** Reads the sequence, or what remains of it. */
    void readSequence() {
        if (next < 0) {
            Expr order = type.littleEndian();
            if (order != null) {
                littleEndian = (Boolean) evaluate(order);
                if (littleEndian == null) {
                    throw new Mismatch(Mismatch.Kind.MALFORMED, "no case of meta/endian gives the byte order");
                }
            }
            next = 0;
        }
        List<Attribute> seq = type.seq();
        if (next == seq.size()) {
            return;
        }
        AttributeReader reader = reading != null ? reading : new AttributeReader(this, seq.get(next));
        reading = reader;
        reader.read();
        while (++next < seq.size()) {
            reader.moveTo(seq.get(next));
            reader.read();
        }
        reading = null;
    }

    String pathTo(Attribute attribute, int item) {
        Deque<String> steps = new ArrayDeque<>();
        steps.add(step(attribute, item));
        for (Struct struct = this; struct.holder != null && struct.heldAs != null; struct = struct.holder) {
            steps.addFirst(step(struct.heldAs, struct.index));
        }
        return String.join(".", steps);
    }

    private static String step(Attribute attribute, int item) {
        return item < 0 ? attribute.id() : attribute.id() + "[" + item + "]";
    }
}
