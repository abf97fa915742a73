package dgmtap.terminal;

import java.util.Map;
import java.util.regex.Pattern;

/**
 * What a terminal can show.
 *
 * @param hasUnicode whether its encoding is UTF-8; otherwise only ASCII is sent
 * @param colourCount 0, 8 or 256
 */
public record TerminalCapabilities(boolean hasUnicode, int colourCount) {
    static final int MANY_COLOURS = 256;
    private static final Pattern TERM_WITH_MANY_COLOURS =
            Pattern.compile("256|direct|kitty|alacritty|foot|wezterm|ghostty");

    /** Works out the number of colours from the variables TERM, COLORTERM and NO_COLOR. */
    public static TerminalCapabilities of(boolean hasUnicode, Map<String, String> environment) {
        String term = environment.getOrDefault("TERM", "");
        if (!environment.getOrDefault("NO_COLOR", "").isEmpty() || term.startsWith("vt")) {
            return new TerminalCapabilities(hasUnicode, 0);
        }
        boolean hasManyColours = TERM_WITH_MANY_COLOURS.matcher(term).find() || environment.containsKey("COLORTERM");
        return new TerminalCapabilities(hasUnicode, hasManyColours ? MANY_COLOURS : 8);
    }
}
