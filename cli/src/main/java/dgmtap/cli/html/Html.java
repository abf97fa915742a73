package dgmtap.cli.html;

import dgmtap.text.Sanitiser;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Builds markup. All text and all values of attributes are escaped, and cut to a length. A tag is a constant of the
 * caller, in the notation of CSS: {@code td.name} is a cell with the class {@code name}.
 */
final class Html {
    private static final int MAX_TEXT_LENGTH = 1000;

    private final StringBuilder markup = new StringBuilder();
    private final Deque<String> openElements = new ArrayDeque<>();

    /** Begins an element. The attributes are names and values in turn. */
    Html open(String tag, Object... attributes) {
        String[] parts = tag.split("\\.", 2);
        markup.append('<').append(parts[0]);
        if (parts.length > 1) {
            attribute("class", parts[1].replace('.', ' '));
        }
        for (int i = 0; i < attributes.length; i += 2) {
            attribute(attributes[i], attributes[i + 1].toString());
        }
        markup.append('>');
        openElements.push(parts[0]);
        return this;
    }

    private void attribute(Object name, String value) {
        markup.append(' ').append(name).append("=\"");
        text(value);
        markup.append('"');
    }

    /** Ends the innermost open element. */
    Html close() {
        markup.append("</").append(openElements.pop()).append('>');
        return this;
    }

    /** Adds an element that holds nothing but this text. */
    Html add(String tag, String text) {
        return open(tag).text(text).close();
    }

    Html text(String text) {
        for (char c : Sanitiser.clean(cut(text, MAX_TEXT_LENGTH)).toCharArray()) {
            switch (c) {
                case '&' -> markup.append("&amp;");
                case '<' -> markup.append("&lt;");
                case '>' -> markup.append("&gt;");
                case '"' -> markup.append("&quot;");
                default -> markup.append(c);
            }
        }
        return this;
    }

    /** Returns at most so many code points of the text, and an ellipsis if there were more. */
    static String cut(String text, int length) {
        return text.codePointCount(0, text.length()) <= length
                ? text
                : text.substring(0, text.offsetByCodePoints(0, length)) + "…";
    }

    @Override
    public String toString() {
        return markup.toString();
    }
}
