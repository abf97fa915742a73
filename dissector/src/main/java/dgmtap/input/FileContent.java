package dgmtap.input;

import dgmtap.bytes.Bytes;
import dgmtap.text.SavedText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;

/** What a file holds, as far as its first bytes tell. */
public enum FileContent {
    /** The file is missing or empty, or is a device or a pipe. */
    NOTHING,
    /** In any format. Compressed data counts too, since not every kind can be looked into. */
    CAPTURE,
    KEY,
    DATABASE,
    OTHER;

    private static final int HEAD_BYTES = 1 << 16;
    private static final Bytes SQLITE_MAGIC = Bytes.utf8("SQLite format 3\0");
    private static final Pattern PEM_KEY = Pattern.compile("^[ \\t]*-----BEGIN [A-Z0-9 ]*KEY-----", Pattern.MULTILINE);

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

    /** A sequence with a long-form length, as every RSA key in DER is. No text in UTF-8 begins like that. */
    private static boolean isDer(Bytes head) {
        return head.size() > 2 && (head.u16(0) == 0x3081 || head.u16(0) == 0x3082);
    }
}
