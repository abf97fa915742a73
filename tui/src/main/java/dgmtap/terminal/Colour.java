package dgmtap.terminal;

import com.googlecode.lanterna.TextColor;

/**
 * The palette. Each colour has an index among a terminal's 256, chosen to be readable on both light and dark
 * backgrounds, and a substitute for terminals with eight colours.
 */
public enum Colour {
    DEFAULT(-1, TextColor.ANSI.DEFAULT),
    GREY(244, TextColor.ANSI.DEFAULT),
    RED(196, TextColor.ANSI.RED),
    ORANGE(166, TextColor.ANSI.YELLOW),
    YELLOW(136, TextColor.ANSI.YELLOW),
    GREEN(29, TextColor.ANSI.GREEN),
    CYAN(37, TextColor.ANSI.CYAN),
    BLUE(32, TextColor.ANSI.BLUE),
    PURPLE(134, TextColor.ANSI.MAGENTA);

    private final int index;
    private final TextColor.ANSI basic;

    Colour(int index, TextColor.ANSI basic) {
        this.index = index;
        this.basic = basic;
    }

    /** With eight colours, grey text has the default colour, but a grey background is white so that it shows. */
    TextColor asBackground(TerminalCapabilities terminal) {
        return asForeground(terminal) == TextColor.ANSI.DEFAULT && terminal.colourCount() > 0
                ? TextColor.ANSI.WHITE
                : asForeground(terminal);
    }

    TextColor asForeground(TerminalCapabilities terminal) {
        if (terminal.colourCount() == 0 || index < 0) {
            return TextColor.ANSI.DEFAULT;
        }
        return terminal.colourCount() < TerminalCapabilities.MANY_COLOURS ? basic : new TextColor.Indexed(index);
    }
}
