package dgmtap.terminal;

import java.util.Map;
import java.util.regex.Pattern;

/**
 * What a terminal can show.
 *
 * @param colourCount 0, 8 or 256
 */
public record TerminalCapabilities(boolean hasUnicode, int colourCount) {
    static final int MANY_COLOURS = 256;
    private static final Pattern MODERN = Pattern.compile("256|direct|kitty|alacritty|foot|wezterm|ghostty");

    public static TerminalCapabilities of(boolean hasUnicode, Map<String, String> environment) {
        String term = environment.getOrDefault("TERM", "");
        if (!environment.getOrDefault("NO_COLOR", "").isEmpty() || term.startsWith("vt")) {
            return new TerminalCapabilities(hasUnicode, 0);
        }
        boolean isModern = MODERN.matcher(term).find() || environment.containsKey("COLORTERM");
        return new TerminalCapabilities(hasUnicode, isModern ? MANY_COLOURS : 8);
    }
}
