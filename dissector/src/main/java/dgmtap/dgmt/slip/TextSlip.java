package dgmtap.dgmt.slip;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import dgmtap.bytes.Bytes;
import java.nio.charset.Charset;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What is wrong with a text that has the right size.
 *
 * @param explanation completes "text that ...", with the remedy
 * @param meant the text that its sender probably meant
 */
public record TextSlip(String topic, String explanation, String meant) {
    /** A NUL as two bytes, or a pair of surrogates as three bytes each, in bytes read as ISO-8859-1. */
    private static final Pattern MODIFIED_UTF_8 =
            Pattern.compile("\\xc0\\x80|\\xed[\\xa0-\\xaf].\\xed[\\xb0-\\xbf]", Pattern.DOTALL);

    private static final Pattern LATIN_1 = Pattern.compile("[\\t\\n\\r\\x20-\\x7e\\xa0-\\xff]*");
    private static final Pattern WHOLE_SEQUENCE = Pattern.compile("[\\xc2-\\xf4][\\x80-\\xbf]");
    private static final Pattern CUT_SEQUENCE =
            Pattern.compile("([\\xe0-\\xef][\\x80-\\xbf]|[\\xf0-\\xf4][\\x80-\\xbf]{1,2}|[\\xc2\\xc3])\\z");

    /**
     * Returns the slip in a text's bytes, or null if they are proper UTF-8. A NUL is a character like any other, so it
     * is taken for a terminator only at the end of a text that has no other control characters.
     */
    public static @Nullable TextSlip in(Bytes bytes) {
        Charset wide = utf16Order(bytes);
        String text = bytes.text();
        if (wide != null) {
            String kind = wide.equals(UTF_16) ? "UTF-16 with a byte order mark" : wide.name();
            return new TextSlip(
                    "UTF-16", "is not UTF-8 but " + kind + "; encode it as UTF-8", new String(bytes.toArray(), wide));
        } else if (!Bytes.utf8(text).equals(bytes)) {
            return new TextSlip("encoding", "is not UTF-8" + guessEncoding(bytes.latin1()), bytes.latin1());
        } else if (text.endsWith("\0")) {
            int end = text.length();
            while (end > 0 && text.charAt(end - 1) == 0) {
                end--;
            }
            if (text.substring(0, end).chars().anyMatch(TextSlip::isControl)) {
                return null;
            }
            String explanation = end == text.length() - 1
                    ? "ends in a NUL, which its size counts; send no terminator"
                    : "is padded with NULs, which its size counts; send the text alone, and not its whole buffer";
            return new TextSlip("NUL", explanation, text.substring(0, end));
        }
        return null;
    }

    /** Whether it is a control character other than a tab or a line ending. */
    static boolean isControl(int character) {
        return character < ' ' && "\t\n\r".indexOf(character) < 0;
    }

    private static String guessEncoding(String bytes) {
        if (MODIFIED_UTF_8.matcher(bytes).find()) {
            return ": it is the modified UTF-8 of Java's writeUTF; use getBytes(UTF_8)";
        } else if (CUT_SEQUENCE.matcher(bytes).find()) {
            return ": it ends in the middle of a character; count bytes rather than characters";
        } else if (LATIN_1.matcher(bytes).matches()
                && !WHOLE_SEQUENCE.matcher(bytes).find()) {
            return ": it has one byte for each character, as ISO-8859-1 has; encode it as UTF-8";
        }
        return "";
    }

    /** Returns the kind of UTF-16 that has a byte order mark, or a zero in most characters; or null if it is none. */
    static @Nullable Charset utf16Order(Bytes bytes) {
        if (bytes.isEmpty() || bytes.size() % 2 != 0) {
            return null;
        } else if (bytes.u16(0) == 0xFEFF || bytes.u16(0) == 0xFFFE) {
            return UTF_16;
        }
        int big = 0;
        int little = 0;
        for (int i = 0; i < bytes.size(); i += 2) {
            big += bytes.u8(i) == 0 && bytes.u8(i + 1) != 0 ? 1 : 0;
            little += bytes.u8(i) != 0 && bytes.u8(i + 1) == 0 ? 1 : 0;
        }
        int most = Math.max(2, bytes.size() / 4 + 1);
        return big >= most ? UTF_16BE : little >= most ? UTF_16LE : null;
    }
}
