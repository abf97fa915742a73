package dgmtap.field;

import dgmtap.bytes.Bytes;
import dgmtap.text.Words;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.function.Consumer;

/**
 * Builds a frame field by field, big-endian. Each method appends and returns this writer. A value or a size that does
 * not fit its field causes an {@link IllegalArgumentException}, and is never truncated. It is not thread-safe.
 */
public final class FieldWriter {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    /** Appends an unsigned 8-bit number. */
    public FieldWriter u8(int value) {
        return unsigned(value, 1);
    }

    /** Appends an unsigned 16-bit number. */
    public FieldWriter u16(int value) {
        return unsigned(value, 2);
    }

    /** Appends an unsigned 32-bit number. */
    public FieldWriter u32(long value) {
        return unsigned(value, 4);
    }

    /** Appends all 64 bits. */
    public FieldWriter id64(long bits) {
        return u32(bits >>> 32).u32(bits & 0xFFFFFFFFL);
    }

    /** Appends one byte: 1 for true, 0 for false. */
    public FieldWriter flag(boolean set) {
        return u8(set ? 1 : 0);
    }

    /** Appends the constant's code in the table, as one byte. */
    public <E extends Enum<E>> FieldWriter choice(E constant, ValueNames<E> names) {
        return u8(names.code(constant));
    }

    /** Appends the bytes, without a size. */
    public FieldWriter bytes(Bytes bytes) {
        out.writeBytes(bytes.toArray());
        return this;
    }

    /** Appends a 1-byte size, then the bytes. */
    public FieldWriter sized8(Bytes bytes) {
        return u8(bytes.size()).bytes(bytes);
    }

    /** Appends a 2-byte size, then the bytes. */
    public FieldWriter sized16(Bytes bytes) {
        return u16(bytes.size()).bytes(bytes);
    }

    /** Appends a 1-byte size in bytes, then the text in UTF-8. */
    public FieldWriter text8(String text) {
        return sized8(Bytes.utf8(text));
    }

    /** Appends a 2-byte size in bytes, then the text in UTF-8. */
    public FieldWriter text16(String text) {
        return sized16(Bytes.utf8(text));
    }

    /** Appends a 1-byte count, then calls {@code elementWriter} to append each element. */
    public <T> FieldWriter list8(List<T> elements, Consumer<T> elementWriter) {
        u8(elements.size());
        elements.forEach(elementWriter);
        return this;
    }

    /** Returns a copy of all that has been appended. */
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
