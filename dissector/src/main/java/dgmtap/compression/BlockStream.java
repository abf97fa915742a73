package dgmtap.compression;

import dgmtap.bytes.Bytes;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Hands a decompressor exactly one member, in whole blocks. A block whose length is damaged may reach past the end of
 * the file, and so look as if it were cut short. No part of such a block must be unpacked.
 */
abstract class BlockStream extends BulkInputStream {
    private Bytes pending = Bytes.EMPTY;

    /** Returns the header on the first call, then each block, and then null. */
    abstract @Nullable Bytes next() throws IOException;

    @Override
    public final int read(byte[] buffer, int offset, int length) throws IOException {
        if (pending.isEmpty() && length > 0) {
            Bytes block = next();
            if (block == null) {
                return -1;
            }
            pending = block;
        }
        Bytes part = pending.first(length);
        part.copyTo(buffer, offset);
        pending = pending.from(part.size());
        return part.size();
    }
}
