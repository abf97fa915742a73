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
 * Reads a frame field by field, big-endian unless told otherwise. One call reads a value and, only if a tree is wanted,
 * records its name
 * and bytes. A read that does not fit throws {@link MalformedException}, and what was recorded until then stays.
 */
public final class Cursor {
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

    public static Cursor over(Bytes frame) {
        return new Cursor(frame, null);
    }

    public static Cursor recording(Bytes frame) {
        return new Cursor(frame, new ArrayList<>());
    }

    /** Of the numbers that are read from here on. */
    public void order(ByteOrder order) {
        isLittleEndian = order.equals(ByteOrder.LITTLE_ENDIAN);
    }

    /** Names the type of the frame, which is then known even if a later field does not fit. */
    public void identify(String type) {
        identity = type;
    }

    public @Nullable String identity() {
        return identity;
    }

    /** Passes over bytes that are no field, such as padding or a terminator. */
    public void skip(int byteCount) {
        advance("the next field", byteCount);
    }

    public int u8(String name) {
        return (int) number(name, 1);
    }

    public int u16(String name) {
        return (int) number(name, 2);
    }

    public long u32(String name) {
        return number(name, 4);
    }

    /** Four bytes with a sign, whose values may have names. */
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

    /** Four bytes that are all zero for no. */
    public boolean flag32(String name) {
        return flag(name, 4);
    }

    /** Some bits of the next byte, which is not passed. Its values have these names, from 0 on. */
    public int bits(String name, int lowestBit, int bitCount, List<String> labels) {
        int value = (frame.u8(advance(name, 1)) >> lowestBit) & ((1 << bitCount) - 1);
        if (tree != null) {
            record(name, 1, new Value.Numeric(value, value < labels.size() ? labels.get(value) : null), Encoding.NONE);
        }
        position--;
        return value;
    }

    /** Text of one byte a character, as ASCII and ISO-8859-1 have it. */
    public String latin1(String name, int byteCount) {
        return shown(name, byteCount, Encoding.LATIN1, bytes -> new Value.Text(bytes.latin1()))
                .latin1();
    }

    /** One byte whose values may have names. */
    public int labelled(String name, IntFunction<@Nullable String> labels) {
        int code = frame.u8(advance(name, 1));
        if (tree != null) {
            record(name, 1, new Value.Numeric(code, labels.apply(code)), Encoding.UNSIGNED);
        }
        return code;
    }

    /** One byte that must be in the table. */
    public <E extends Enum<E>> E choice(String name, ValueNames<E> names) {
        int code = labelled(name, c -> Objects.toString(names.named(c), null));
        E constant = names.named(code);
        if (constant == null) {
            String problem = name + " is " + code + ", which is none of " + names;
            throw new MalformedException(problem, lastBytes(1), names.toString(), Integer.toString(code));
        }
        return constant;
    }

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

    public long id64(String name) {
        long bits = frame.i64(advance(name, 8));
        if (tree != null) {
            record(name, 8, new Value.Id(bits), Encoding.UNSIGNED);
        }
        return bits;
    }

    public Bytes bytes(String name, int byteCount) {
        return shown(name, byteCount, Encoding.HEX, Value.Blob::new);
    }

    /** Four bytes that people write with dots: an IPv4 address, or a version. */
    public Bytes dotted(String name) {
        return shown(name, 4, Encoding.DOTTED, bytes -> new Value.Text(Endpoint.format(bytes)));
    }

    /** UTF-8. Bytes that are not become U+FFFD, and are listed by {@link #invalidText}. */
    public String text(String name, int byteCount) {
        Bytes bytes = shown(name, byteCount, Encoding.UTF8, b -> new Value.Text(b.text()));
        String text = bytes.text();
        if (text.indexOf('\uFFFD') >= 0 && !Bytes.utf8(text).equals(bytes)) {
            invalidText.add(lastBytes(byteCount));
        }
        return text;
    }

    public <T> T group(String name, Function<Cursor, T> reader) {
        return branch(name, Value.Group::new, () -> reader.apply(this));
    }

    public <T> List<T> list(String name, int count, Function<Cursor, T> elementReader) {
        return branch(name, Value.Repeat::new, () -> {
            List<T> elements = new ArrayList<>(Math.min(count, remaining()));
            for (int i = 0; i < count; i++) {
                elements.add(elementReader.apply(this));
            }
            return count == 0 ? List.of() : Collections.unmodifiableList(elements);
        });
    }

    /**
     * Bytes that hold a frame of their own. The reader runs only to fill the tree, and cannot pass their end; judging
     * them is left to whoever unwraps them.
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

    /** How many embedded frames lie around this one. */
    public int nesting() {
        return nesting;
    }

    public int position() {
        return position;
    }

    public int remaining() {
        return limit - position;
    }

    public Bytes unread() {
        return frame.slice(position, limit);
    }

    public List<ByteRange> invalidText() {
        return invalidText;
    }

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

    private Bytes shown(String name, int byteCount, Encoding encoding, Function<Bytes, Value> toValue) {
        int start = advance(name, byteCount);
        Bytes bytes = frame.slice(start, position);
        if (tree != null) {
            record(name, byteCount, toValue.apply(bytes), encoding);
        }
        return bytes;
    }

    private <T> T branch(String name, Function<List<Field>, Value> toValue, Supplier<T> reader) {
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
