package dgmtap.compression;

import dgmtap.bytes.Bytes;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The blocks of one lz4 member. Numbers are little-endian.
 *
 * <pre>
 * member: magic(4) flags(1) block size(1) [content size(8)] [dictionary(4)] checksum(1) blocks 0(4) [checksum(4)]
 * block:  length(31 bits) is stored(1 bit) data [checksum(4)]
 * </pre>
 */
final class Lz4Blocks extends BlockStream {
    private static final int HAS_DICTIONARY = 0x01;
    private static final int HAS_CHECKSUM = 0x04;
    private static final int HAS_SIZE = 0x08;
    private static final int HAS_BLOCK_CHECKSUMS = 0x10;
    private static final int MAX_BLOCK_BYTES = 4 << 20;

    private final PackedInput in;
    private int flags = -1;
    private boolean hasEnded;

    Lz4Blocks(PackedInput in) {
        this.in = in;
    }

    @Override
    @Nullable
    Bytes next() throws IOException {
        if (hasEnded) {
            return null;
        } else if (flags < 0) {
            Bytes start = in.take(7);
            flags = start.u8(4);
            return start.concat(in.take(sizeIf(HAS_SIZE, 8) + sizeIf(HAS_DICTIONARY, 4)));
        }
        Bytes header = in.take(4);
        long length = header.reversed().u32(0) & 0x7FFF_FFFF;
        if (length > MAX_BLOCK_BYTES) {
            throw in.format().damage("a block is too long");
        }
        hasEnded = length == 0;
        return header.concat(in.take((int) length + sizeIf(hasEnded ? HAS_CHECKSUM : HAS_BLOCK_CHECKSUMS, 4)));
    }

    private int sizeIf(int flag, int byteCount) {
        return (flags & flag) == 0 ? 0 : byteCount;
    }
}
