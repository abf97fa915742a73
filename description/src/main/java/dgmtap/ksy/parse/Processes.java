package dgmtap.ksy.parse;

import dgmtap.bytes.Bytes;
import dgmtap.ksy.tree.Extent;
import java.io.ByteArrayOutputStream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/** The built-in kinds of {@code process}. */
final class Processes {
    private static final int CHUNK = 4096;

    private Processes() {}

    static Bytes apply(Extent.Algorithm algorithm, @Nullable Object argument, Bytes input, Budget budget) {
        budget.scan(input.size());
        if (algorithm == Extent.Algorithm.ZLIB) {
            return inflate(input, budget);
        }
        budget.allocate(input.size());
        int number = argument instanceof Number given ? given.intValue() : 0;
        Bytes key =
                argument instanceof Bytes given && !given.isEmpty() ? given : Bytes.wrap(new byte[] {(byte) number});
        int left = (algorithm == Extent.Algorithm.ROL ? number : -number) & 7;
        byte[] output = new byte[input.size()];
        for (int i = 0; i < output.length; i++) {
            int value = input.u8(i);
            output[i] = (byte)
                    (algorithm == Extent.Algorithm.XOR
                            ? value ^ key.u8(i % key.size())
                            : value << left | value >> (Byte.SIZE - left));
        }
        return Bytes.wrap(output);
    }

    private static Bytes inflate(Bytes input, Budget budget) {
        Inflater inflater = new Inflater();
        try {
            inflater.setInput(input.asBuffer());
            ByteArrayOutputStream output = new ByteArrayOutputStream();
            byte[] chunk = new byte[CHUNK];
            budget.scan(CHUNK);
            while (!inflater.finished()) {
                int count = inflater.inflate(chunk);
                if (count == 0 && !inflater.finished()) {
                    throw new Mismatch(Mismatch.Kind.MALFORMED, "the zlib data is cut short, or needs a dictionary");
                }
                // The buffer is up to twice as large as its content, and the result is a copy.
                budget.allocate(3L * count);
                output.write(chunk, 0, count);
            }
            return Bytes.wrap(output.toByteArray());
        } catch (DataFormatException e) {
            throw new Mismatch(Mismatch.Kind.MALFORMED, "this is not zlib data: " + e.getMessage());
        } finally {
            inflater.end();
        }
    }
}
