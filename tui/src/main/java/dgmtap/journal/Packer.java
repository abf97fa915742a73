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

/** Writes the parts of entries for a {@link Block}. What repeats goes into a table, and is written as its number. */
final class Packer {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final Map<Object, Integer> table = new LinkedHashMap<>();

    /** Seven bits a byte, lowest first. */
    Packer number(long number) {
        long rest = number;
        for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
            out.write((int) rest | 0x80);
        }
        out.write((int) rest);
        return this;
    }

    Packer optional(@Nullable Long number) {
        return number == null ? number(0) : number(1).number(number);
    }

    Packer bytes(Bytes bytes) {
        number(bytes.size()).out.writeBytes(bytes.toArray());
        return this;
    }

    Packer text(@Nullable String text) {
        return text == null ? number(0) : number(1).bytes(Bytes.utf8(text));
    }

    Packer shared(@Nullable Object value) {
        return number(value == null ? 0 : table.computeIfAbsent(value, any -> table.size() + 1));
    }

    <T> Packer list(List<T> elements, Consumer<T> writer) {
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
