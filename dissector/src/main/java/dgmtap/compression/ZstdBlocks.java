package dgmtap.compression;

import dgmtap.bytes.Bytes;
import java.io.EOFException;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The blocks of one zstd member (RFC 8878). Numbers are little-endian.
 *
 * <pre>
 * member: magic(4) flags(1) [window(1)] [dictionary(1 to 4)] [content size(1 to 8)] blocks [checksum(4)]
 * block:  is last(1 bit) type(2 bits) length(21 bits) data
 * </pre>
 *
 * The decompressor holds back a window of data until the member ends. So when it is not verifying, a member that is cut
 * short gets an empty last block, and the checksum is left out.
 */
final class ZstdBlocks extends BlockStream {
    private static final int HAS_CHECKSUM = 0x04;
    private static final int SINGLE_SEGMENT = 0x20;
    private static final int REPEATED_BYTE = 1;
    private static final int MAX_BLOCK_BYTES = 128 << 10;
    /** The most that the decompressor supports, and the most that levels up to 19 use. */
    private static final long MAX_WINDOW_BYTES = 8 << 20;

    private static final Bytes EMPTY_LAST_BLOCK = Bytes.fromHex("010000");

    private final PackedInput in;
    private final boolean verifies;
    private int flags = -1;
    private boolean hasEnded;

    ZstdBlocks(PackedInput in, boolean verifies) {
        this.in = in;
        this.verifies = verifies;
    }

    @Override
    @Nullable
    Bytes next() throws IOException {
        if (hasEnded) {
            return null;
        } else if (flags < 0) {
            return header();
        }
        try {
            return block();
        } catch (EOFException e) {
            if (verifies) {
                throw e;
            }
            hasEnded = true;
            return EMPTY_LAST_BLOCK;
        }
    }

    private Bytes header() throws IOException {
        Bytes magic = in.take(4);
        flags = in.take(1).u8(0);
        boolean isSingleSegment = (flags & SINGLE_SEGMENT) != 0;
        Bytes window = in.take(isSingleSegment ? 0 : 1);
        Bytes dictionary = in.take((1 << (flags & 3)) / 2);
        Bytes size = in.take(flags >> 6 == 0 && !isSingleSegment ? 0 : 1 << (flags >> 6));
        double windowBytes = isSingleSegment
                ? size.reversed().unsigned().doubleValue()
                : Math.scalb(1 + (window.u8(0) & 7) / 8.0, 10 + (window.u8(0) >> 3));
        if (windowBytes > MAX_WINDOW_BYTES) {
            throw in.format().refusal("has a window of more than 8 MiB, as --long and --ultra make");
        }
        Bytes newFlags = Bytes.wrap(new byte[] {(byte) (verifies ? flags : flags & ~HAS_CHECKSUM)});
        return magic.concat(newFlags).concat(window).concat(dictionary).concat(size);
    }

    private Bytes block() throws IOException {
        Bytes header = in.take(3);
        int length = header.reversed().unsigned().intValue() >> 3;
        if (length > MAX_BLOCK_BYTES) {
            throw in.format().damage("a block is too long");
        }
        Bytes block = header.concat(in.take((header.u8(0) >> 1 & 3) == REPEATED_BYTE ? 1 : length));
        hasEnded = (header.u8(0) & 1) != 0;
        if (!hasEnded || (flags & HAS_CHECKSUM) == 0) {
            return block;
        } else if (verifies) {
            return block.concat(in.take(4));
        }
        in.readNBytes(4);
        return block;
    }
}
