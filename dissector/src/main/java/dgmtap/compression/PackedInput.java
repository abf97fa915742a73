package dgmtap.compression;

import dgmtap.bytes.Bytes;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** Compressed bytes. It limits how far they expand, and remembers a failure that a decompressor may hide. */
final class PackedInput extends BulkInputStream {
    private static final int MAX_RATIO = 200;
    private static final long MAX_BYTES_AT_ANY_RATIO = 256 << 20;

    private final InputStream in;
    private final Compression format;
    private long packedByteCount;
    private long unpackedByteCount;
    private @Nullable IOException failure;

    PackedInput(InputStream in, Compression format) {
        this.in = new BufferedInputStream(in);
        this.format = format;
    }

    Compression format() {
        return format;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        try {
            int count = in.read(buffer, offset, length);
            packedByteCount += Math.max(0, count);
            if (count < 0) {
                failure = cutShort();
            }
            return count;
        } catch (IOException e) {
            failure = e;
            throw e;
        }
    }

    /** Reads exactly so many bytes, or throws {@link EOFException}. */
    Bytes take(int byteCount) throws IOException {
        byte[] bytes = readNBytes(byteCount);
        if (bytes.length < byteCount) {
            throw cutShort();
        }
        return Bytes.wrap(bytes);
    }

    /** Returns up to so many bytes, and leaves them unread. */
    Bytes peek(int byteCount) throws IOException {
        in.mark(byteCount);
        byte[] bytes = in.readNBytes(byteCount);
        in.reset();
        return Bytes.wrap(bytes);
    }

    /** Returns what went wrong with reading, which is {@link EOFException} once the end was met; null if nothing. */
    @Nullable
    IOException failure() {
        return failure;
    }

    EOFException cutShort() {
        return new EOFException("the " + format.label() + " data is cut short");
    }

    /** Counts bytes that were unpacked, and throws if there are far more than any capture gives. */
    void countUnpacked(int byteCount) throws ZipException {
        unpackedByteCount += byteCount;
        if (unpackedByteCount > Math.max(MAX_BYTES_AT_ANY_RATIO, MAX_RATIO * packedByteCount)) {
            throw format.refusal("expands to more than " + MAX_RATIO + " times its size, and may never end");
        }
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
