package dgmtap.ksy.parse;

import dgmtap.ksy.tree.Layout;
import org.jspecify.annotations.Nullable;

/**
 * A value, and where it is in the outer data. What was decompressed has the range of all the compressed bytes.
 *
 * @param layout how it was read, which for a switch is the chosen case. It is null for an array as a whole, and for
 *     what was not read.
 */
public record Field(@Nullable Object value, @Nullable Layout layout, long startBit, long endBit) {
    public int start() {
        return (int) (startBit / Byte.SIZE);
    }

    public int end() {
        return ByteStream.bytesFor(endBit);
    }
}
