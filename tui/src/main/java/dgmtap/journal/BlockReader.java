package dgmtap.journal;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/** Reads the values that a {@link BlockWriter} wrote, in the same order. */
final class BlockReader {
    private final Bytes bytes;
    private final List<Object> table;
    private int position;

    BlockReader(byte[] deflated, List<Object> table) {
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(deflated))) {
            this.bytes = Bytes.wrap(in.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        this.table = table;
    }

    long number() {
        long number = 0;
        for (int shift = 0; ; shift += 7) {
            int next = bytes.u8(position++);
            number |= (next & 0x7FL) << shift;
            if (next < 0x80) {
                return number;
            }
        }
    }

    @Nullable
    Long optional() {
        return number() == 0 ? null : number();
    }

    Bytes bytes() {
        int size = (int) number();
        position += size;
        return bytes.slice(position - size, position);
    }

    @Nullable
    String optionalText() {
        return number() == 0 ? null : bytes().text();
    }

    /** Reads a shared value that may be null. */
    <T> @Nullable T optional(Class<T> type) {
        int number = (int) number();
        return number == 0 ? null : type.cast(table.get(number - 1));
    }

    <T> T shared(Class<T> type) {
        return requireNonNull(optional(type));
    }

    /** Reads a shared string. */
    String name() {
        return shared(String.class);
    }

    <T> List<T> list(Supplier<T> reader) {
        int count = (int) number();
        List<T> elements = new ArrayList<>(count);
        while (elements.size() < count) {
            elements.add(reader.get());
        }
        return elements;
    }
}
