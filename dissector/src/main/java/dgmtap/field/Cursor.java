package dgmtap.field;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.stream.Endpoint;
import dgmtap.text.Words;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads a frame field by field, from its first byte. Each call reads one value and moves past it. A
 * {@linkplain #recording recording} cursor also builds the field tree, so one piece of code serves both decoding and
 * display.
 *
 * <pre>
 * frame:  02 68 69 00 07
 *         |  |     in.u16("score")     7
 *         |  in.text("name", size)     "hi"
 *         in.u8("name_size")           2
 * </pre>
 *
 * <p>Every read takes the field's name, and throws {@link MalformedException} if too few bytes remain. The fields that
 * were recorded until then are kept. Numbers are big-endian unless {@link #order} is called. It is not thread-safe.
 */
public final class Cursor {
    private static final int MAX_VARINT_BYTES = 10;

    private final Bytes frame;
    private final List<ByteRange> invalidText = new ArrayList<>(0);
    private @Nullable List<Field> tree;
    private int position;
    private int limit;
    private int nesting;
    private boolean isLittleEndian;
    private @Nullable String identity;

    private Cursor(Bytes frame, @Nullable List<Field> tree) {
        this.frame = frame;
        this.limit = frame.size();
        this.tree = tree;
    }

    /** Returns a cursor that only reads values, and builds no field tree. */
    public static Cursor over(Bytes frame) {
        return new Cursor(frame, null);
    }

    /** Returns a cursor that also records each field, for {@link #fields}. */
    public static Cursor recording(Bytes frame) {
        return new Cursor(frame, new ArrayList<>());
    }

    /** Sets the byte order of the numbers that are read from here on. It does not affect {@link #id64}. */
    public void order(ByteOrder order) {
        isLittleEndian = order.equals(ByteOrder.LITTLE_ENDIAN);
    }

    /** Sets the frame's message type. Call it early, so that the type is known even if a later field is malformed. */
    public void identify(String type) {
        identity = type;
    }

    /** Returns the type that was given to {@link #identify}, or null if there was none. */
    public @Nullable String identity() {
        return identity;
    }

    /** Moves past bytes that belong to no field, such as padding or a terminator. */
    public void skip(int byteCount) {
        advance("the next field", byteCount);
    }

    /** Reads an unsigned 8-bit number. */
    public int u8(String name) {
        return (int) number(name, 1);
    }

    /** Reads an unsigned 16-bit number. */
    public int u16(String name) {
        return (int) number(name, 2);
    }

    /** Reads an unsigned 32-bit number. */
    public long u32(String name) {
        return number(name, 4);
    }

    /** Reads a 32-bit IEEE 754 number. */
    public float f32(String name) {
        float value = Float.intBitsToFloat((int) unsigned(advance(name, 4), 4));
        if (tree != null) {
            record(name, 4, Value.Real.ofFloat(value), isLittleEndian ? Encoding.FLOAT_LITTLE : Encoding.FLOAT);
        }
        return value;
    }

    /** Reads a 64-bit IEEE 754 number. */
    public double f64(String name) {
        long bits = frame.i64(advance(name, 8));
        double value = Double.longBitsToDouble(isLittleEndian ? Long.reverseBytes(bits) : bits);
        if (tree != null) {
            record(name, 8, new Value.Real(value), isLittleEndian ? Encoding.FLOAT_LITTLE : Encoding.FLOAT);
        }
        return value;
    }

    /**
     * Reads an unsigned number in the form of {@link Encoding#VARINT}, as MQTT and Protocol Buffers write it. From 2^63
     * on, the result is negative.
     *
     * @throws MalformedException also if it has more than 64 bits
     */
    public long varint(String name) {
        long value = 0;
        for (int size = 1; ; size++) {
            if (size > remaining()) {
                throw overrun(name, size);
            }
            int next = frame.u8(position + size - 1);
            if (size == MAX_VARINT_BYTES && next > 1) {
                ByteRange range = new ByteRange(position, position + size);
                throw new MalformedException(name + " has more than 64 bits", range, "at most 64 bits", "more");
            }
            value |= (next & 0x7FL) << (7 * (size - 1));
            if (next < 0x80) {
                position += size;
                if (tree != null) {
                    record(name, size, Value.unsigned(value), Encoding.VARINT);
                }
                return value;
            }
        }
    }

    /** Reads a signed 32-bit number. {@code labels} gives the name of a value, or null if it has none. */
    public int i32(String name, IntFunction<@Nullable String> labels) {
        int value = (int) unsigned(advance(name, 4), 4);
        if (tree != null) {
            record(
                    name,
                    4,
                    new Value.Numeric(value, labels.apply(value)),
                    isLittleEndian ? Encoding.SIGNED_LITTLE : Encoding.SIGNED);
        }
        return value;
    }

    /** Reads four bytes, and returns whether any of them is not 0. */
    public boolean flag32(String name) {
        return flag(name, 4);
    }

    /**
     * Reads some bits of the next byte without moving past it. Call {@link #skip} after the byte's last field.
     *
     * @param lowestBit the position of the field's least significant bit, from 0 to 7
     * @param labels the names of the values 0, 1 and so on; higher values have no name
     */
    public int bits(String name, int lowestBit, int bitCount, List<String> labels) {
        int value = (frame.u8(advance(name, 1)) >> lowestBit) & ((1 << bitCount) - 1);
        if (tree != null) {
            record(
                    name,
                    1,
                    new Value.Numeric(value, value < labels.size() ? labels.get(value) : null),
                    Encoding.UNSIGNED);
            tree.add(tree.remove(tree.size() - 1).masked(((1L << bitCount) - 1) << lowestBit));
        }
        position--;
        return value;
    }

    /** Reads text in ISO-8859-1, which includes ASCII. */
    public String latin1(String name, int byteCount) {
        return readBytes(name, byteCount, Encoding.LATIN1, bytes -> new Value.Text(bytes.latin1()))
                .latin1();
    }

    /** Reads an unsigned 8-bit number. {@code labels} gives the name of a value, or null if it has none. */
    public int labelled(String name, IntFunction<@Nullable String> labels) {
        int code = frame.u8(advance(name, 1));
        if (tree != null) {
            record(name, 1, new Value.Numeric(code, labels.apply(code)), Encoding.UNSIGNED);
        }
        return code;
    }

    /**
     * Reads one byte, and returns the constant that it stands for.
     *
     * @throws MalformedException also if the table lacks the code
     */
    public <E extends Enum<E>> E choice(String name, ValueNames<E> names) {
        int code = labelled(name, c -> Objects.toString(names.named(c), null));
        E constant = names.named(code);
        if (constant == null) {
            String problem = name + " is " + code + ", which is none of " + names;
            throw new MalformedException(problem, lastBytes(1), names.toString(), Integer.toString(code));
        }
        return constant;
    }

    /** Reads one byte, and returns whether it is not 0. */
    public boolean flag(String name) {
        return flag(name, 1);
    }

    private boolean flag(String name, int byteCount) {
        boolean set = unsigned(advance(name, byteCount), byteCount) != 0;
        if (tree != null) {
            record(name, byteCount, new Value.Flag(set), Encoding.UNSIGNED);
        }
        return set;
    }

    /** Reads a big-endian 64-bit identifier. */
    public long id64(String name) {
        long bits = frame.i64(advance(name, 8));
        if (tree != null) {
            record(name, 8, new Value.Id(bits), Encoding.UNSIGNED);
        }
        return bits;
    }

    /** Reads raw bytes. The result shares the frame's array. */
    public Bytes bytes(String name, int byteCount) {
        return readBytes(name, byteCount, Encoding.HEX, Value.Blob::new);
    }

    /** Reads four bytes that are shown with dots, such as an IPv4 address or a version. */
    public Bytes dotted(String name) {
        return readBytes(name, 4, Encoding.DOTTED, bytes -> new Value.Text(Endpoint.format(bytes)));
    }

    /** Reads text in UTF-8. Invalid sequences become U+FFFD, and the field is then listed by {@link #invalidText}. */
    public String text(String name, int byteCount) {
        Bytes bytes = readBytes(name, byteCount, Encoding.UTF8, b -> new Value.Text(b.text()));
        String text = bytes.text();
        if (text.indexOf('\uFFFD') >= 0 && !Bytes.utf8(text).equals(bytes)) {
            invalidText.add(lastBytes(byteCount));
        }
        return text;
    }

    /** Calls {@code reader} with this cursor, records the fields that it reads as one group, and returns its result. */
    public <T> T group(String name, Function<Cursor, T> reader) {
        return readNested(name, Value.Group::new, () -> reader.apply(this));
    }

    /**
     * Calls {@code elementReader} {@code count} times, and returns the results as an unmodifiable list. Each call
     * should read one field or one group.
     */
    public <T> List<T> list(String name, int count, Function<Cursor, T> elementReader) {
        return readNested(name, Value.Repeat::new, () -> {
            List<T> elements = new ArrayList<>(Math.min(count, remaining()));
            for (int i = 0; i < count; i++) {
                elements.add(elementReader.apply(this));
            }
            return count == 0 ? List.of() : Collections.unmodifiableList(elements);
        });
    }

    /**
     * Reads bytes that hold a frame of their own, and returns them unchecked.
     *
     * @param reader describes the inner frame for the field tree. Only a recording cursor calls it, with a new cursor
     *     that is limited to those bytes.
     */
    public Bytes embedded(String name, int byteCount, Consumer<Cursor> reader) {
        int start = advance(name, byteCount);
        if (tree != null) {
            Cursor inner = recording(frame);
            inner.position = start;
            inner.limit = position;
            inner.nesting = nesting + 1;
            reader.accept(inner);
            record(name, byteCount, new Value.Group(inner.fields()), Encoding.NONE);
        }
        return frame.slice(start, position);
    }

    /** Returns how many frames enclose the one that this cursor reads: 0, except inside {@link #embedded}. */
    public int nesting() {
        return nesting;
    }

    /** Returns the offset of the next byte, counted from the start of the outermost frame. */
    public int position() {
        return position;
    }

    /** Returns how many bytes are left to read. */
    public int remaining() {
        return limit - position;
    }

    /** Returns the bytes that are left, without moving past them. */
    public Bytes unread() {
        return frame.slice(position, limit);
    }

    /** Returns the ranges of the fields in which {@link #text} found invalid UTF-8. */
    public List<ByteRange> invalidText() {
        return invalidText;
    }

    /** Returns the fields that have been recorded so far. It is empty unless this is a recording cursor. */
    public List<Field> fields() {
        return tree == null ? List.of() : List.copyOf(tree);
    }

    private long number(String name, int byteCount) {
        long number = unsigned(advance(name, byteCount), byteCount);
        if (tree != null) {
            record(
                    name,
                    byteCount,
                    new Value.Numeric(number, null),
                    isLittleEndian ? Encoding.UNSIGNED_LITTLE : Encoding.UNSIGNED);
        }
        return number;
    }

    private long unsigned(int start, int byteCount) {
        long number = byteCount == 1 ? frame.u8(start) : byteCount == 2 ? frame.u16(start) : frame.u32(start);
        return isLittleEndian ? Long.reverseBytes(number) >>> (64 - 8 * byteCount) : number;
    }

    private Bytes readBytes(String name, int byteCount, Encoding encoding, Function<Bytes, Value> toValue) {
        int start = advance(name, byteCount);
        Bytes bytes = frame.slice(start, position);
        if (tree != null) {
            record(name, byteCount, toValue.apply(bytes), encoding);
        }
        return bytes;
    }

    private <T> T readNested(String name, Function<List<Field>, Value> toValue, Supplier<T> reader) {
        List<Field> parent = tree;
        if (parent == null) {
            return reader.get();
        }
        int start = position;
        tree = new ArrayList<>();
        try {
            return reader.get();
        } finally {
            parent.add(new Field(name, new ByteRange(start, position), toValue.apply(fields())));
            tree = parent;
        }
    }

    private int advance(String name, int byteCount) {
        if (byteCount < 0 || byteCount > remaining()) {
            throw overrun(name, byteCount);
        }
        position += byteCount;
        return position - byteCount;
    }

    private MalformedException overrun(String name, int byteCount) {
        String needed = Words.count(byteCount, "byte");
        String problem = remaining() == 0
                ? "the frame ends where " + name + " (" + needed + ") should begin"
                : name + " needs " + needed + ", but the frame has " + remaining() + " left";
        int swapped = Character.reverseBytes((char) byteCount);
        if (!isLittleEndian
                && byteCount > 0xFF
                && position >= 2
                && frame.u16(position - 2) == byteCount
                && swapped <= remaining()) {
            problem += "; its size would fit if read little-endian (" + swapped + "), but sizes are big-endian";
        }
        return new MalformedException(
                problem, new ByteRange(position, limit), needed, Words.count(remaining(), "byte"));
    }

    private void record(String name, int byteCount, Value value, Encoding encoding) {
        requireNonNull(tree).add(new Field(name, lastBytes(byteCount), value, encoding));
    }

    private ByteRange lastBytes(int byteCount) {
        return new ByteRange(position - byteCount, position);
    }
}
