package dgmtap.compression;

import dgmtap.bytes.Bytes;
import io.airlift.compress.zstd.ZstdInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipException;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.MemoryLimitException;
import org.tukaani.xz.SingleXZInputStream;

/**
 * Unpacks zstd, lz4 or xz, but returns no byte of a member until that member has passed its checksum. Like
 * {@link VerifiedGzipStream}, it reads the file twice, and returns a member that is cut short unverified.
 */
final class VerifiedMemberStream extends BulkInputStream {
    /** Enough for {@code xz -9}, whose dictionary has 64 MiB. */
    private static final long MAX_XZ_BYTES = 65 << 20;

    private final PackedInput toVerify;
    private final PackedInput toUnpack;
    private final byte[] discarded = new byte[1 << 16];
    private InputStream member = InputStream.nullInputStream();
    /** What is thrown once {@link #member} has been read. */
    private @Nullable IOException failure;

    /** Takes two streams of the same data. {@link #close} closes only the first. */
    VerifiedMemberStream(PackedInput toVerify, PackedInput toUnpack) {
        this.toVerify = toVerify;
        this.toUnpack = toUnpack;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        while (true) {
            try {
                int count = member.read(buffer, offset, length);
                if (count >= 0) {
                    return count;
                }
                member = InputStream.nullInputStream();
                if (failure != null) {
                    throw failure;
                } else if (!verifyNextMember()) {
                    return -1;
                }
                skipToMember(toUnpack);
                member = open(toUnpack, false);
            } catch (IOException | RuntimeException e) {
                member = InputStream.nullInputStream();
                failure = failure != null ? failure : explain(e, toUnpack);
                throw failure;
            }
        }
    }

    /** Returns false if there is no member left. For one that is cut short, it sets {@link #failure}. */
    private boolean verifyNextMember() throws IOException {
        try {
            if (!skipToMember(toVerify)) {
                return false;
            }
            InputStream unpacked = open(toVerify, true);
            for (int count = 0; count >= 0; count = unpacked.read(discarded)) {
                toVerify.countUnpacked(count);
            }
        } catch (IOException | RuntimeException e) {
            failure = explain(e, toVerify);
            if (!(failure instanceof EOFException)) {
                throw failure;
            }
        }
        return true;
    }

    /** Skips zeros and members without data. Returns false at the end of the file. */
    private static boolean skipToMember(PackedInput in) throws IOException {
        for (Bytes head = in.peek(4); !head.isEmpty(); head = in.peek(4)) {
            if (head.u8(0) == 0) {
                in.take(head.isAllZero() ? head.size() : 1);
            } else if (Compression.isSkippable(head)) {
                in.skipNBytes(in.take(8).from(4).reversed().u32(0));
            } else {
                return true;
            }
        }
        return false;
    }

    /** Returns the unpacked data of the next member. Reading it to its end takes exactly that member from the input. */
    private static InputStream open(PackedInput in, boolean verifies) throws IOException {
        Compression format = Compression.of(in.peek(4));
        if (format == Compression.ZSTD) {
            return new ZstdInputStream(new ZstdBlocks(in, verifies));
        } else if (format == Compression.LZ4) {
            return new FramedLZ4CompressorInputStream(new Lz4Blocks(in));
        } else if (format == Compression.XZ) {
            long limit = Math.min(MAX_XZ_BYTES, Runtime.getRuntime().maxMemory() / 2);
            return new SingleXZInputStream(in, (int) (limit >> 10), verifies);
        }
        in.take(4);
        throw in.format().damage("a header is wrong");
    }

    /** Turns what a decompressor has thrown into an exception for the user. */
    private static IOException explain(Exception thrown, PackedInput in) {
        IOException ofInput = in.failure();
        if (thrown instanceof ZipException ours) {
            return ours;
        } else if (ofInput != null) {
            return ofInput;
        } else if (thrown instanceof MemoryLimitException tooLarge) {
            return in.format().refusal("needs " + (tooLarge.getMemoryNeeded() >> 10) + " MiB of memory to unpack");
        }
        return in.format().damage("it does not unpack, or its checksum is wrong");
    }

    @Override
    public void close() throws IOException {
        toVerify.close();
    }
}
