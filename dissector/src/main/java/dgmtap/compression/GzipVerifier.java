package dgmtap.compression;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipException;

/**
 * Checks the members of a gzip file (RFC 1952) against their checksums, one at a time. The JDK's reader cannot do this:
 * it does not say where a member ends, and it mistakes a damaged header for the end of the file.
 *
 * <pre>
 * member: 1f 8b 08 flags(1) time(4) extra flags(1) system(1) optional fields, deflate data, CRC-32(4) size(4)
 * </pre>
 */
final class GzipVerifier implements Closeable {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int MAGIC_AND_METHOD = 0x08_8B_1F;
    private static final int HAS_HEADER_CHECKSUM = 2;
    private static final int HAS_EXTRA = 4;
    private static final int HAS_NAME = 8;
    private static final int HAS_COMMENT = 16;

    private final PackedInput in;
    private final Inflater inflater = new Inflater(true);
    private final ByteBuffer packed = ByteBuffer.allocate(BUFFER_BYTES).limit(0);
    private final byte[] unpacked = new byte[BUFFER_BYTES];
    private long usableByteCount;

    GzipVerifier(PackedInput in) {
        this.in = in;
    }

    /**
     * Returns how many unpacked bytes may be used: those of verified members, and of a last member that is cut short.
     */
    long usableByteCount() {
        return usableByteCount;
    }

    /**
     * Verifies the next member, or returns false if there is none.
     *
     * @throws EOFException if the file ends within the member
     * @throws ZipException if the member is damaged
     */
    boolean verifyNextMember() throws IOException {
        if (!skipPadding()) {
            return false;
        }
        inflater.reset();
        try {
            skipHeader();
            long checksum = inflate();
            if (readNumber(4) != checksum || readNumber(4) != (inflater.getBytesWritten() & 0xFFFF_FFFFL)) {
                throw damage("its checksum is wrong");
            }
        } catch (EOFException e) {
            usableByteCount += inflater.getBytesWritten();
            throw e;
        }
        usableByteCount += inflater.getBytesWritten();
        return true;
    }

    /** Skips the zeros that may follow the last member. Returns true if another member follows instead. */
    private boolean skipPadding() throws IOException {
        if (hasInput() && packed.get(packed.position()) != 0) {
            return true;
        }
        while (hasInput()) {
            if (packed.get() != 0) {
                throw damage("a header is wrong");
            }
        }
        return false;
    }

    private void skipHeader() throws IOException {
        for (int shift = 0; shift < 24; shift += 8) {
            if (readNumber(1) != (MAGIC_AND_METHOD >> shift & 0xFF)) {
                throw damage("a header is wrong");
            }
        }
        long flags = readNumber(1);
        skip(6);
        skip((flags & HAS_EXTRA) == 0 ? 0 : readNumber(2));
        for (int text : new int[] {HAS_NAME, HAS_COMMENT}) {
            boolean continues = (flags & text) != 0;
            while (continues) {
                continues = readNumber(1) != 0;
            }
        }
        skip((flags & HAS_HEADER_CHECKSUM) == 0 ? 0 : 2);
    }

    /** Returns the checksum of the member's data. */
    private long inflate() throws IOException {
        CRC32 checksum = new CRC32();
        inflater.setInput(packed);
        try {
            while (!inflater.finished()) {
                int count = inflater.inflate(unpacked);
                in.countUnpacked(count);
                checksum.update(unpacked, 0, count);
                if (count == 0 && !inflater.finished()) {
                    requireInput();
                }
            }
        } catch (DataFormatException e) {
            throw damage(String.valueOf(e.getMessage()));
        }
        return checksum.getValue();
    }

    private void skip(long byteCount) throws IOException {
        for (long i = 0; i < byteCount; i++) {
            readNumber(1);
        }
    }

    /** Reads an unsigned little-endian number. */
    private long readNumber(int byteCount) throws IOException {
        long number = 0;
        for (int i = 0; i < byteCount; i++) {
            requireInput();
            number |= Byte.toUnsignedLong(packed.get()) << (8 * i);
        }
        return number;
    }

    private void requireInput() throws IOException {
        if (!hasInput()) {
            throw in.cutShort();
        }
    }

    private boolean hasInput() throws IOException {
        if (!packed.hasRemaining()) {
            packed.position(0).limit(Math.max(0, in.read(packed.array())));
        }
        return packed.hasRemaining();
    }

    private static ZipException damage(String cause) {
        return Compression.GZIP.damage(cause);
    }

    @Override
    public void close() throws IOException {
        inflater.end();
        in.close();
    }
}
