package dgmtap.filter;

import dgmtap.text.Sanitiser;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One word, string or operator of a filter, with its column from 1. */
record Token(Kind kind, String text, int column) {
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{M}\\p{N}_./:@\\[\\]-]++");
    private static final Pattern SYMBOL = Pattern.compile("&&|\\|\\||[=!<>]=|[<>!(){},]");

    enum Kind {
        WORD,
        STRING,
        SYMBOL,
        END
    }

    /** Splits a filter into tokens. The last is always of kind {@code END}. */
    static List<Token> split(String filter) throws FilterException {
        List<Token> tokens = new ArrayList<>();
        Matcher word = WORD.matcher(filter);
        Matcher symbol = SYMBOL.matcher(filter);
        int at = 0;
        while (at < filter.length()) {
            char c = filter.charAt(at);
            int column = filter.codePointCount(0, at) + 1;
            if (Character.isWhitespace(c)) {
                at++;
            } else if (c == '"' || c == '\'') {
                StringBuilder text = new StringBuilder();
                at = readString(filter, at, text, column);
                tokens.add(new Token(Kind.STRING, text.toString(), column));
            } else if (word.region(at, filter.length()).lookingAt()) {
                tokens.add(new Token(Kind.WORD, word.group(), column));
                at = word.end();
            } else if (symbol.region(at, filter.length()).lookingAt()) {
                tokens.add(new Token(Kind.SYMBOL, symbol.group(), column));
                at = symbol.end();
            } else {
                String found = Character.toString(filter.codePointAt(at));
                String hint = "=&|".contains(found) ? "; did you mean " + found + found + "?" : "";
                throw new FilterException(column, "unexpected " + Sanitiser.quote(found) + hint);
            }
        }
        tokens.add(new Token(Kind.END, "", filter.codePointCount(0, filter.length()) + 1));
        return tokens;
    }

    /**
     * Appends the content of a quoted string to {@code text}, and returns the index after its closing quote. A
     * backslash escapes only the quote and itself, so that regular expressions need no double escaping.
     */
    private static int readString(String filter, int start, StringBuilder text, int column) throws FilterException {
        char quote = filter.charAt(start);
        int at = start + 1;
        while (at < filter.length() && filter.charAt(at) != quote) {
            if (filter.startsWith("\\" + quote, at) || filter.startsWith("\\\\", at)) {
                at++;
            }
            text.append(filter.charAt(at++));
        }
        if (at == filter.length()) {
            throw new FilterException(column, "this string has no closing quote");
        }
        return at + 1;
    }

    /** Whether it is one of these symbols or keywords. */
    boolean is(String... spellings) {
        return kind != Kind.STRING && Stream.of(spellings).anyMatch(text::equalsIgnoreCase);
    }

    FilterException error(String problem) {
        return new FilterException(column, problem);
    }

    FilterException unexpected(String wanted) {
        return error("expected " + wanted + ", but "
                + (kind == Kind.END ? "the filter ends" : "found " + Sanitiser.quote(text)));
    }
}
