package dgmtap.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dgmtap.bytes.Bytes;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Decodes text files as editors and shells save them: in UTF-8 or UTF-16, with or without a byte-order mark. */
public final class SavedText {
    private SavedText() {}

    /**
     * Detects the encoding, and returns a reader of the text without its byte-order mark. UTF-16 without a mark is
     * detected by a zero byte, so the text must start with an ASCII character, as JSON and PEM do.
     */
    public static Reader open(InputStream source) throws IOException {
        BufferedInputStream in = new BufferedInputStream(source);
        in.mark(3);
        Bytes head = Bytes.wrap(Arrays.copyOf(in.readNBytes(3), 3));
        in.reset();
        if (head.equals(Bytes.fromHex("efbbbf"))) {
            in.skipNBytes(3);
        }
        return new InputStreamReader(in, charset(head));
    }

    /** Decodes bytes in the same way as {@link #open}. */
    public static String read(Bytes bytes) {
        try (Reader reader = open(new ByteArrayInputStream(bytes.toArray()))) {
            StringWriter text = new StringWriter();
            reader.transferTo(text);
            return text.toString();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Charset charset(Bytes head) {
        if (head.u16(0) == 0xFFFE || head.u16(0) == 0xFEFF) {
            return StandardCharsets.UTF_16;
        }
        if (head.u8(0) == 0) {
            return StandardCharsets.UTF_16BE;
        }
        return head.u8(1) == 0 ? StandardCharsets.UTF_16LE : UTF_8;
    }
}
