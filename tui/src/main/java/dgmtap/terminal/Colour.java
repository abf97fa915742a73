package dgmtap.terminal;

import com.googlecode.lanterna.TextColor;

/** Mid-tones, which show on light and dark backgrounds alike, each with a stand-in for terminals of eight colours. */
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

    /** Grey text is plain on a terminal of eight colours, but a grey cell must not look empty. */
    TextColor asPaper(TerminalCapabilities terminal) {
        return on(terminal) == TextColor.ANSI.DEFAULT && terminal.colourCount() > 0
                ? TextColor.ANSI.WHITE
                : on(terminal);
    }

    TextColor on(TerminalCapabilities terminal) {
        if (terminal.colourCount() == 0 || index < 0) {
            return TextColor.ANSI.DEFAULT;
        }
        return terminal.colourCount() < TerminalCapabilities.MANY_COLOURS ? basic : new TextColor.Indexed(index);
    }
}
