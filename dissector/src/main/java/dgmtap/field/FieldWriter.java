package dgmtap.field;

import dgmtap.bytes.Bytes;
import dgmtap.text.Words;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.function.Consumer;

/** Writes fields big-endian. A value that does not fit its field is refused, never cut. */
public final class FieldWriter {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    public FieldWriter u8(int value) {
        return unsigned(value, 1);
    }

    public FieldWriter u16(int value) {
        return unsigned(value, 2);
    }

    public FieldWriter u32(long value) {
        return unsigned(value, 4);
    }

    public FieldWriter id64(long bits) {
        return u32(bits >>> 32).u32(bits & 0xFFFFFFFFL);
    }

    public FieldWriter flag(boolean set) {
        return u8(set ? 1 : 0);
    }

    public <E extends Enum<E>> FieldWriter choice(E constant, ValueNames<E> names) {
        return u8(names.code(constant));
    }

    public FieldWriter bytes(Bytes bytes) {
        out.writeBytes(bytes.toArray());
        return this;
    }

    /** A 1-byte size, then the bytes. */
    public FieldWriter sized8(Bytes bytes) {
        return u8(bytes.size()).bytes(bytes);
    }

    /** A 2-byte size, then the bytes. */
    public FieldWriter sized16(Bytes bytes) {
        return u16(bytes.size()).bytes(bytes);
    }

    public FieldWriter text8(String text) {
        return sized8(Bytes.utf8(text));
    }

    public FieldWriter text16(String text) {
        return sized16(Bytes.utf8(text));
    }

    /** A 1-byte count, then the elements. */
    public <T> FieldWriter list8(List<T> elements, Consumer<T> elementWriter) {
        u8(elements.size());
        elements.forEach(elementWriter);
        return this;
    }

    public Bytes toBytes() {
        return Bytes.wrap(out.toByteArray());
    }

    private FieldWriter unsigned(long value, int byteCount) {
        if (value >>> (8 * byteCount) != 0) {
            throw new IllegalArgumentException(value + " does not fit in " + Words.count(byteCount, "byte"));
        }
        for (int shift = 8 * (byteCount - 1); shift >= 0; shift -= 8) {
            out.write((int) (value >>> shift));
        }
        return this;
    }
}
