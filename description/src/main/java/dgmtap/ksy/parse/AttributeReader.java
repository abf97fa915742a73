package dgmtap.ksy.parse;

import dgmtap.bytes.Bytes;
import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.Definition;
import dgmtap.ksy.tree.Definition.Repeat;
import dgmtap.ksy.tree.EnumType;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Extent;
import dgmtap.ksy.tree.Integers;
import dgmtap.ksy.tree.Layout;
import dgmtap.ksy.tree.StructType;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads one attribute of one structure. After {@code INCOMPLETE}, calling {@link #read} again goes on where it stopped:
 * each step either succeeds and is recorded in a field here, or fails and has changed nothing.
 */
final class AttributeReader extends Evaluator {
    static final Field ABSENT = new Field(null, null, 0, 0);

    /** An estimate of the memory for a field and a small value. */
    private static final int FIELD_BYTES = 72;

    private Attribute attribute;
    private ByteStream io;
    private boolean started;
    private long count;
    private long startBit;
    private @Nullable List<Field> items;
    private long itemStartBit;
    /** The layout of the item in progress, once a switch has chosen it. */
    private @Nullable Layout layout;
    /** The item in progress, if it is a structure. */
    private @Nullable Struct child;
    /** An item that was read, but not yet validated or tested by {@code repeat-until}. */
    private @Nullable Field unchecked;

    private int validated;
    /** The instance of the same structure whose evaluation needs this one. */
    private @Nullable AttributeReader dependent;

    AttributeReader(Struct self, Attribute attribute) {
        super(self);
        this.attribute = attribute;
        this.io = self.io;
        this.index = -1;
    }

    /** Turns to the next attribute of the sequence, once this one is read. That is cheaper than a new reader. */
    void moveTo(Attribute next) {
        attribute = next;
        if (started) {
            started = false;
            index = -1;
            current = null;
            items = null;
            unchecked = null;
        }
    }

    /** Evaluates an instance. If that fails, nothing of it is kept. */
    static Field instance(Struct self, Attribute attribute) {
        int slot = attribute.slot();
        for (AttributeReader each = self.evaluating; each != null; each = each.dependent) {
            if (each.attribute.slot() == slot) {
                throw Mismatch.undefined("it depends on itself").in(self, attribute, -1);
            }
        }
        AttributeReader reader = new AttributeReader(self, attribute);
        reader.dependent = self.evaluating;
        self.evaluating = reader;
        try {
            reader.read();
            return Objects.requireNonNull(self.fields[slot]);
        } catch (Mismatch mismatch) {
            self.fields[slot] = null;
            throw mismatch;
        } finally {
            self.evaluating = reader.dependent;
        }
    }

    void read() {
        boolean entered = false;
        try {
            if (!started) {
                itemStartBit = io.bitPosition();
            }
            budget.enter(Limits.DEPTH_OF_ATTRIBUTE);
            entered = true;
            readIfPresent();
        } catch (Mismatch mismatch) {
            if (mismatch.kind() != Mismatch.Kind.INCOMPLETE) {
                keepPartial();
            }
            throw mismatch.in(self, attribute, index).over(io.outerStart(itemStartBit), io.outerEnd(io.bitPosition()));
        } finally {
            if (entered) {
                budget.leave(Limits.DEPTH_OF_ATTRIBUTE);
            }
        }
    }

    private void readIfPresent() {
        Expr condition = attribute.condition();
        if (!started && condition != null && !bool(condition)) {
            self.fields[attribute.slot()] = ABSENT;
        } else if (attribute.definition() instanceof Definition.Read read) {
            if (read.stream() != null) {
                io = as(ByteStream.class, read.stream());
            }
            if (read.position() == null) {
                readItems(read);
            } else {
                readAt(size(read.position(), "position"), read);
            }
        } else if (attribute.definition() instanceof Definition.Computed computed) {
            budget.allocate(FIELD_BYTES);
            self.fields[attribute.slot()] = new Field(evaluate(computed.value()), null, 0, 0);
        }
    }

    private void readAt(long position, Definition.Read read) {
        long before = io.bitPosition();
        io.seekBit(position * Byte.SIZE);
        try {
            readItems(read);
        } finally {
            io.seekBit(before);
        }
    }

    private void readItems(Definition.Read read) {
        Repeat repeat = read.repeat();
        if (!started) {
            count = repeat == Repeat.COUNT ? integer(Objects.requireNonNull(read.limit())) : 1;
            startBit = io.bitPosition();
            started = true;
            if (repeat != Repeat.ONCE) {
                items = new ArrayList<>();
                index = 0;
                storeArray(items);
            }
        }
        if (items == null) {
            readItem(read);
            return;
        }
        while (hasNext(repeat)) {
            readItem(read);
            if (repeat == Repeat.UNTIL && bool(Objects.requireNonNull(read.limit()))) {
                break;
            } else if (repeat == Repeat.TO_END && io.bitPosition() == itemStartBit) {
                throw new Mismatch(
                        Mismatch.Kind.MALFORMED, "this item takes no bytes, so the repetition would never end");
            }
            unchecked = null;
            index++;
        }
        storeArray(items);
    }

    private boolean hasNext(Repeat repeat) {
        if (unchecked != null || child != null) {
            return true;
        }
        return repeat == Repeat.TO_END ? !io.atEnd() : repeat == Repeat.UNTIL || index < count;
    }

    private void storeArray(List<Field> all) {
        budget.step(1);
        long start = all.isEmpty() ? io.outerStart(startBit) : all.get(0).startBit();
        long end = all.isEmpty() ? start : all.get(all.size() - 1).endBit();
        self.fields[attribute.slot()] = new Field(new ArrayValue(all), null, start, end);
    }

    private void readItem(Definition.Read read) {
        if (unchecked == null) {
            if (child == null) {
                budget.step(1);
                itemStartBit = io.bitPosition();
                layout = choose(read.layout());
                if (layout != null
                        && !(layout instanceof Layout.Bits)
                        && !(layout instanceof Layout.Nested nested && nested.extent() == null)) {
                    itemStartBit = io.position() * Byte.SIZE;
                }
            }
            current = layout == null ? null : value(layout);
            budget.allocate(FIELD_BYTES);
            unchecked = store(current);
            child = null;
            validated = 0;
        }
        for (List<Definition.Validation> all = read.validations(); validated < all.size(); validated++) {
            if (current != null && !bool(all.get(validated).condition())) {
                reportInvalid(all.get(validated), unchecked);
            }
        }
    }

    private Field store(@Nullable Object value) {
        Field field = new Field(value, layout, io.outerStart(itemStartBit), io.outerEnd(io.bitPosition()));
        if (items == null) {
            self.fields[attribute.slot()] = field;
        } else {
            items.add(field);
        }
        return field;
    }

    /** Puts the structure in which the parse failed into the tree. */
    private void keepPartial() {
        if (child != null) {
            store(child);
            child = null;
        }
        if (items != null && !items.isEmpty()) {
            self.fields[attribute.slot()] = new Field(
                    new ArrayValue(items),
                    null,
                    items.get(0).startBit(),
                    items.get(items.size() - 1).endBit());
        }
    }

    private void reportInvalid(Definition.Validation validation, Field field) {
        String expected = validation.operands().stream()
                .map(operand -> Values.show(evaluate(operand)))
                .collect(Collectors.joining(", ", validation.wording(), ""));
        self.parser.report(Mismatch.invalid(expected, Values.show(field.value()))
                .in(self, attribute, index)
                .over(field.startBit(), field.endBit()));
    }

    private @Nullable Layout choose(Layout declared) {
        return declared instanceof Layout.Switch choice ? caseOf(choice) : declared;
    }

    private @Nullable Layout caseOf(Layout.Switch choice) {
        Object on = evaluate(choice.on());
        List<Layout.Case> cases = choice.cases();
        budget.scan(cases.size());
        for (int i = 0; i < cases.size(); i++) {
            if (equal(on, evaluate(cases.get(i).value()))) {
                return cases.get(i).layout();
            }
        }
        return choice.otherwise();
    }

    private Object value(Layout chosen) {
        if (chosen instanceof Layout.Int number) {
            long bits = io.readInteger(number.width(), isLittle(number.endian()));
            int unused = Long.SIZE - Byte.SIZE * number.width();
            return named(
                    number.signed() ? (Number) (bits << unused >> unused) : Integers.unsigned(bits), number.enumType());
        } else if (chosen instanceof Layout.Bits field) {
            long bits = io.readBits(field.count(), field.littleEndian());
            return field.count() == 1 && field.enumType() == null
                    ? (Object) (bits != 0)
                    : named(Integers.unsigned(bits), field.enumType());
        } else if (chosen instanceof Layout.Nested nested) {
            if (child == null) {
                child = create(nested);
                if (items == null) {
                    // The structure can be reached through its parent while it is being read.
                    store(child);
                }
            }
            Struct struct = child;
            struct.readSequence();
            return struct;
        } else if (chosen instanceof Layout.Raw raw) {
            return bytes(raw.extent());
        } else if (chosen instanceof Layout.Text text) {
            return decode(bytes(text.extent()), text.charset(), text.encoding());
        }
        Layout.Real real = (Layout.Real) chosen;
        long bits = io.readInteger(real.width(), isLittle(real.endian()));
        return real.width() == Float.BYTES ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
    }

    private static Object named(Number number, @Nullable EnumType enumType) {
        return enumType == null ? number : enumType.valueOf(number);
    }

    private boolean isLittle(Layout.Endian endian) {
        if (endian != Layout.Endian.CALCULATED) {
            return endian == Layout.Endian.LITTLE;
        } else if (self.littleEndian == null) {
            throw Mismatch.undefined("the byte order was not calculated, since its type is not around this one");
        }
        return self.littleEndian;
    }

    /** Makes a structure, and reads its substream if it has one. Its arguments see the stream after that. */
    private Struct create(Layout.Nested nested) {
        long before = io.bitPosition();
        try {
            StructType type = self.parser.description.type(nested.type());
            Extent extent = nested.extent();
            ByteStream stream = extent == null
                    ? io
                    : io.substream(
                            bytes(extent),
                            itemStartBit,
                            extent.processing() != null && extent.processing().algorithm() == Extent.Algorithm.ZLIB);
            Struct struct = new Struct(self.parser, type, stream, self, attribute, index);
            for (int slot = 0; slot < nested.arguments().size(); slot++) {
                budget.allocate(FIELD_BYTES);
                struct.fields[slot] = new Field(evaluate(nested.arguments().get(slot)), null, 0, 0);
            }
            if (type.topLevel() == self.type().topLevel()) {
                struct.parent = evaluate(nested.parent()) instanceof Struct parent ? parent : null;
                struct.root = self.root;
                struct.littleEndian = self.littleEndian;
            } else if (type.topLevel() == type.index()) {
                struct.root = struct;
            }
            return struct;
        } catch (Mismatch mismatch) {
            throw rewound(mismatch, before);
        }
    }

    private Bytes bytes(Extent extent) {
        Extent.Processing processing = extent.processing();
        long before = io.bitPosition();
        Bytes bytes;
        if (extent.size() != null) {
            bytes = trimmed(io.readBytes(size(extent.size(), "size")), extent);
        } else if (extent.toEnd()) {
            bytes = trimmed(io.readToEnd(), extent);
        } else {
            bytes = io.readUpTo(Objects.requireNonNull(extent.terminator()));
        }
        if (processing == null) {
            return bytes;
        }
        try {
            Object argument = processing.argument() == null ? null : present(processing.argument());
            return Processes.apply(processing.algorithm(), argument, bytes, budget);
        } catch (Mismatch mismatch) {
            throw rewound(mismatch, before);
        }
    }

    /** Undoes a read, so that it can be tried again. The failure keeps the range that was read. */
    private Mismatch rewound(Mismatch mismatch, long position) {
        mismatch.over(io.outerStart(itemStartBit), io.outerEnd(io.bitPosition()));
        io.seekBit(position);
        return mismatch;
    }

    private Bytes trimmed(Bytes bytes, Extent extent) {
        Extent.Terminator terminator = extent.terminator();
        if (terminator == null && extent.padding() < 0) {
            return bytes;
        }
        budget.scan(bytes.size());
        if (terminator != null) {
            int found = ByteStream.find(bytes, terminator.bytes(), 0);
            if (found >= 0) {
                return bytes.slice(
                        0, terminator.include() ? found + terminator.bytes().size() : found);
            }
        }
        int end = bytes.size();
        while (end > 0 && bytes.u8(end - 1) == extent.padding()) {
            end--;
        }
        return bytes.slice(0, end);
    }

    /** Evaluates a size or a position. The result is small enough to be counted in bits. */
    private long size(Expr expr, String what) {
        Number value = as(Number.class, expr);
        if (value instanceof Long size && size >= 0 && size <= Long.MAX_VALUE >> 8) {
            return size;
        }
        throw new Mismatch(Mismatch.Kind.MALFORMED, "the " + what + " " + value + " is impossible");
    }
}
