package dgmtap.compression;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Unpacks gzip, but returns no byte of a member until that member has passed its checksum.
 *
 * <p>Damaged data often unpacks without an error, and its senders would then be blamed for the damage. So the file is
 * read twice: first to verify it, and then to unpack it. A member that is cut short has no checksum, and is returned
 * unverified.
 */
final class VerifiedGzipStream extends BulkInputStream {
    private static final int BUFFER_BYTES = 1 << 16;

    private final GzipVerifier verifier;
    private final InputStream packed;
    private @Nullable InputStream unpacked;
    private @Nullable IOException failure;
    private boolean isVerifierDone;
    private long position;

    /** Takes two streams of the same gzip data. {@link #close} closes only the first. */
    VerifiedGzipStream(PackedInput toVerify, InputStream toUnpack) {
        this.verifier = new GzipVerifier(toVerify);
        this.packed = toUnpack;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        while (position == verifier.usableByteCount() && !isVerifierDone) {
            verifyNextMember();
        }
        long usable = verifier.usableByteCount() - position;
        if (usable == 0 && failure != null) {
            throw failure;
        } else if (usable == 0) {
            return -1;
        }
        if (unpacked == null) {
            unpacked = new GZIPInputStream(new AlwaysAvailableStream(packed), BUFFER_BYTES);
        }
        int count = unpacked.read(buffer, offset, (int) Math.min(length, usable));
        if (count < 0) {
            throw Compression.GZIP.damage("a header is wrong");
        }
        position += count;
        return count;
    }

    private void verifyNextMember() {
        try {
            isVerifierDone = !verifier.verifyNextMember();
        } catch (IOException e) {
            isVerifierDone = true;
            failure = e;
        }
    }

    @Override
    public void close() throws IOException {
        verifier.close();
    }

    /** Always claims to have a byte available. Otherwise GZIPInputStream may stop after one member on a slow pipe. */
    private static final class AlwaysAvailableStream extends FilterInputStream {
        AlwaysAvailableStream(InputStream in) {
            super(in);
        }

        @Override
        public int available() {
            return 1;
        }
    }
}
