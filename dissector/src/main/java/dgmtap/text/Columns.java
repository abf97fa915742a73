package dgmtap.text;

import java.util.ArrayList;
import java.util.List;
import org.jline.utils.WCWidth;

/**
 * Measures and lays out text in terminal columns, where CJK characters and emoji take two and combining marks none. The
 * text must have been through {@link Sanitiser#clean}, since control characters have no width.
 */
public final class Columns {
    /** Every printable character before the combining accents takes one column. */
    private static final int FIRST_COMBINING_MARK = 0x300;

    private static final int FIRST_REGIONAL_INDICATOR = 0x1F1E6;
    private static final int LAST_REGIONAL_INDICATOR = 0x1F1FF;

    private Columns() {}

    /** Returns how many columns the text takes. */
    public static int width(String text) {
        return text.codePoints().map(Columns::width).sum();
    }

    /** Returns how many columns a character takes: 0, 1 or 2. */
    public static int width(int codePoint) {
        // Plain text never loads JLine's tables, which keeps start-up quick.
        if (codePoint < FIRST_COMBINING_MARK) {
            return 1;
        }
        // JLine gives each of these two columns, but it takes a pair of them to make one flag of two columns.
        if (codePoint >= FIRST_REGIONAL_INDICATOR && codePoint <= LAST_REGIONAL_INDICATOR) {
            return 1;
        }
        return WCWidth.wcwidth(codePoint);
    }

    /** Returns the text in exactly {@code width} columns: padded with spaces, or cut with an ellipsis. */
    public static String fit(String text, int width) {
        String cut = cut(text, width);
        return cut + " ".repeat(width - width(cut));
    }

    /** Returns the text in at most {@code width} columns, which must be positive. Cut text ends in an ellipsis. */
    public static String cut(String text, int width) {
        if (width(text) <= width) {
            return text;
        }
        int end = 0;
        int used = 0;
        while (used + width(text.codePointAt(end)) < width) {
            used += width(text.codePointAt(end));
            end = text.offsetByCodePoints(end, 1);
        }
        return text.substring(0, end) + "…";
    }

    /** Breaks text at spaces into lines of at most {@code width} columns. A longer word gets a line of its own. */
    public static List<String> wrap(String text, int width) {
        List<String> lines = new ArrayList<>();
        String line = "";
        for (String word : text.split(" ", -1)) {
            if (line.isEmpty()) {
                line = word;
            } else if (width(line) + 1 + width(word) <= width) {
                line += " " + word;
            } else {
                lines.add(line);
                line = word;
            }
        }
        lines.add(line);
        return lines;
    }
}
