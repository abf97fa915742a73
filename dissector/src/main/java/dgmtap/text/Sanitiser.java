package dgmtap.text;

/** Escapes text from the wire, so that it is safe to print. All output must use this class for such text. */
public final class Sanitiser {
    private Sanitiser() {}

    /** Escapes the characters that could control a terminal or reorder a line. Accents, CJK and emoji are kept. */
    public static String clean(String text) {
        if (isPrintableAscii(text) || text.codePoints().noneMatch(Sanitiser::isUnsafe)) {
            return text;
        }
        StringBuilder clean = new StringBuilder();
        text.codePoints().forEach(c -> clean.append(isUnsafe(c) ? escape(c) : Character.toString(c)));
        return clean.toString();
    }

    private static boolean isPrintableAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
                return false;
            }
        }
        return true;
    }

    /**
     * Cleans the text and puts it in double quotes. Backslashes and quotes are escaped, so the result is unambiguous.
     */
    public static String quote(String text) {
        return '"' + clean(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
    }

    /**
     * Whether a code point must be escaped: C0 and C1 controls, bidi marks, line separators, surrogates, U+FFFE and
     * U+FFFF. All of them are below U+10000.
     */
    public static boolean isUnsafe(int c) {
        return c < 0x20
                || (c >= 0x7F && c <= 0x9F)
                || c == 0x061C
                || c == 0x200E
                || c == 0x200F
                || (c >= 0x2028 && c <= 0x202E)
                || (c >= 0x2066 && c <= 0x2069)
                || (c >= 0xD800 && c <= 0xDFFF)
                || c == 0xFFFE
                || c == 0xFFFF;
    }

    private static String escape(int c) {
        return switch (c) {
            case '\n' -> "\\n";
            case '\r' -> "\\r";
            case '\t' -> "\\t";
            default -> String.format(c <= 0xFF ? "\\x%02x" : "\\u%04x", c);
        };
    }
}
