package dgmtap.journal;

import dgmtap.bytes.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Serialises the values in a {@link CompressedBlock}. The format exists only in memory.
 *
 * <pre>
 * number          7 bits in each byte, lowest first; the top bit is set in all bytes but the last
 * bytes           number (the size), then the bytes
 * optional, text  number 0 for null; or number 1, then a number or UTF-8 bytes
 * shared          number 0 for null; or the value's place in the table, from 1
 * list            number (the count), then the elements
 * </pre>
 */
final class BlockWriter {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final Map<Object, Integer> table = new LinkedHashMap<>();

    BlockWriter number(long number) {
        long rest = number;
        for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
            out.write((int) rest | 0x80);
        }
        out.write((int) rest);
        return this;
    }

    BlockWriter optional(@Nullable Long number) {
        return number == null ? number(0) : number(1).number(number);
    }

    BlockWriter bytes(Bytes bytes) {
        number(bytes.size()).out.writeBytes(bytes.toArray());
        return this;
    }

    BlockWriter text(@Nullable String text) {
        return text == null ? number(0) : number(1).bytes(Bytes.utf8(text));
    }

    /** Writes a value that is likely to repeat. The object itself is kept once, in the {@link #table}. */
    BlockWriter shared(@Nullable Object value) {
        return number(value == null ? 0 : table.computeIfAbsent(value, any -> table.size() + 1));
    }

    <T> BlockWriter list(List<T> elements, Consumer<T> writer) {
        number(elements.size());
        elements.forEach(writer);
        return this;
    }

    List<Object> table() {
        return List.copyOf(table.keySet());
    }

    byte[] deflated() {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        Deflater deflater = new Deflater(Deflater.BEST_SPEED);
        try (OutputStream stream = new DeflaterOutputStream(packed, deflater, out.size() + 1)) {
            out.writeTo(stream);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            deflater.end();
        }
        return packed.toByteArray();
    }
}
