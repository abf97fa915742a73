package dgmtap.input;

import dgmtap.bytes.Bytes;
import dgmtap.text.SavedText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** The kind of data in a file, judged by its first bytes. It is used to avoid overwriting something valuable. */
public enum FileContent {
    /** The file is missing or empty, or is a device or a pipe. */
    NOTHING,
    /** A capture in any format. Compressed data counts too, because it may hold one. */
    CAPTURE,
    /** A key in PEM or DER. */
    KEY,
    /** An SQLite database. */
    DATABASE,
    OTHER;

    private static final int HEAD_BYTES = 1 << 16;
    private static final Bytes SQLITE_MAGIC = Bytes.utf8("SQLite format 3\0");
    private static final Pattern PEM_KEY = Pattern.compile("^[ \\t]*-----BEGIN [A-Z0-9 ]*KEY-----", Pattern.MULTILINE);

    /** Reads the start of the file. A device or a pipe is not opened. */
    public static FileContent of(Path file) throws IOException {
        if (!Files.isRegularFile(file) || Files.size(file) == 0) {
            return NOTHING;
        }
        Bytes head;
        try (InputStream in = Files.newInputStream(file)) {
            head = Bytes.wrap(in.readNBytes(HEAD_BYTES));
        }
        if (Input.mayBeCapture(head)) {
            return CAPTURE;
        } else if (head.startsWith(SQLITE_MAGIC)) {
            return DATABASE;
        }
        return isDer(head) || PEM_KEY.matcher(SavedText.read(head)).find() ? KEY : OTHER;
    }

    /**
     * Whether it starts with an ASN.1 sequence of long-form length, as every RSA key in DER does and no UTF-8 text can.
     */
    private static boolean isDer(Bytes head) {
        return head.size() > 2 && (head.u16(0) == 0x3081 || head.u16(0) == 0x3082);
    }
}
