package dgmtap.ksy.tree;

import java.nio.charset.Charset;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Finds the charset for the name of an encoding. */
public final class Encodings {
    private Encodings() {}

    /** Returns null if the encoding is unknown. */
    public static @Nullable Charset find(String name) {
        String plain = name.toUpperCase(Locale.ROOT).replace("-", "").replace("_", "");
        try {
            return Charset.forName(
                    switch (plain) {
                        case "UTF16LE", "UTF16BE", "UTF32LE", "UTF32BE" -> "UTF-" + plain.substring(3);
                        case "MACINTOSH", "MACROMAN" -> "x-MacRoman";
                        case "LATIN1" -> "ISO-8859-1";
                        case "SHIFTJIS" -> "Shift_JIS";
                        default -> name;
                    });
        } catch (IllegalArgumentException unknown) {
            return null;
        }
    }

    /** Returns the size of a code unit in bytes, which is the size of the terminator of {@code strz}. */
    public static int unitSize(@Nullable Charset charset) {
        String name = charset == null ? "" : charset.name();
        if (name.contains("UTF-32")) {
            return 4;
        }
        return name.contains("UTF-16") ? 2 : 1;
    }
}
