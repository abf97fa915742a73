package dgmtap.text;

/** The one place where text from the wire is made safe to show. */
public final class Sanitiser {
    private Sanitiser() {}

    /** Escapes whatever could steer a terminal or reorder a line. Accents, CJK and emoji stay as they are. */
    public static String clean(String text) {
        if (text.codePoints().noneMatch(Sanitiser::isUnsafe)) {
            return text;
        }
        StringBuilder clean = new StringBuilder();
        text.codePoints().forEach(c -> clean.append(isUnsafe(c) ? escape(c) : Character.toString(c)));
        return clean.toString();
    }

    /** In double quotes, with backslashes doubled, so that no text can pass for an escape. */
    public static String quote(String text) {
        return '"' + clean(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
    }

    /** C0 and C1 controls, bidi marks, line separators, and what is no character at all. All lie below U+10000. */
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
