package dgmtap.compression;

import dgmtap.bytes.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** The compressed formats that can be read. */
public enum Compression {
    GZIP("1f8b"),
    ZSTD("28b52ffd"),
    LZ4("04224d18"),
    XZ("fd377a58");

    private final String magic;

    Compression(String magic) {
        this.magic = magic;
    }

    /** Returns the format of a file that starts with these bytes, or null if it is none of these. */
    public static @Nullable Compression of(Bytes head) {
        for (Compression format : values()) {
            if (head.startsWith(Bytes.fromHex(format.magic))) {
                return format;
            }
        }
        return isSkippable(head) ? ZSTD : null;
    }

    /** Whether the bytes start a member of zstd or lz4 that holds no data. pzstd begins its files with one. */
    static boolean isSkippable(Bytes head) {
        return head.size() >= 4 && (head.u32(0) & 0xF0FF_FFFFL) == 0x502A_4D18L;
    }

    /**
     * Returns the unpacked data. Closing it leaves {@code in} open. Reading it throws {@link java.io.EOFException} if
     * the data is cut short, and {@link ZipException} if it is damaged or exceeds a limit.
     *
     * @param file the regular file that {@code in} reads from its start; null if there is none. The data is read twice,
     *     and knowing the file avoids a temporary copy.
     */
    public InputStream unpack(InputStream in, @Nullable Path file) throws IOException {
        if (file != null) {
            return verified(Files.newInputStream(file), in);
        }
        ReplayableStream copying = new ReplayableStream(in, this);
        return verified(copying, copying.replay());
    }

    private InputStream verified(InputStream toVerify, InputStream toUnpack) {
        PackedInput packed = new PackedInput(toVerify, this);
        return this == GZIP
                ? new VerifiedGzipStream(packed, toUnpack)
                : new VerifiedMemberStream(packed, new PackedInput(toUnpack, this));
    }

    /** Returns the name of the format, which is also that of its tool. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    ZipException damage(String cause) {
        return new ZipException("the " + label() + " data is damaged (" + cause + "); copy the file again");
    }

    /** Returns the exception for data that exceeds a limit. {@code what} completes "the gzip data ...". */
    ZipException refusal(String what) {
        return new ZipException("the " + label() + " data " + what + "; if you trust it, unpack it yourself: " + label()
                + " -dc FILE | dgmtap check -");
    }
}
