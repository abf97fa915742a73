package dgmtap.ksy.syntax;

import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Integers;
import dgmtap.ksy.tree.ValueType;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.ksy.yaml.Yaml;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.math.BigInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A position in the text of an expression, from which words, symbols and literals are taken. */
final class Tokens {
    private static final Pattern FLOAT = Pattern.compile("(?:[0-9][0-9_]*+)?\\.[0-9][0-9_]*+(?:[eE][-+]?[0-9]++)?"
            + "|[0-9]++\\.?[eE][-+]?[0-9]++|[0-9]++\\.(?!\\s*+[\\w.])");
    private static final Pattern OCTAL = Pattern.compile("[0-7]{1,3}");
    private static final Pattern UNICODE = Pattern.compile("u[0-9a-fA-F]{4}");
    private static final String ESCAPES = "abtnvfre\"'\\";
    private static final String ESCAPED = "\007\b\t\n\013\f\r\033\"'\\";
    private static final int MAX_LENGTH = 20_000;
    private static final int SHOWN = 20;

    private final Yaml source;
    private final String text;
    private int at;

    Tokens(Yaml source) {
        this.source = source;
        this.text = source.text();
        if (text.length() > MAX_LENGTH) {
            throw source.error("the expression has over " + Words.count(MAX_LENGTH, "character"), "split it");
        }
    }

    /** Skips spaces, and returns the next character, or 0 at the end. */
    char peek() {
        while (at < text.length() && (Character.isWhitespace(text.charAt(at)) || text.startsWith("\\\n", at))) {
            at++;
        }
        return at < text.length() ? text.charAt(at) : 0;
    }

    /** Whether this symbol or whole word comes next. */
    boolean sees(String token) {
        peek();
        return text.startsWith(token, at) && !(isWordAt(at + token.length() - 1) && isWordAt(at + token.length()));
    }

    boolean take(String token) {
        boolean seen = sees(token);
        if (seen) {
            at += token.length();
        }
        return seen;
    }

    void expect(String token) {
        if (!take(token)) {
            throw unexpected(token);
        }
    }

    void expectEnd() {
        peek();
        if (at < text.length()) {
            throw unexpected("an operator or the end");
        }
    }

    private boolean isWordAt(int index) {
        return index < text.length() && (Character.isLetterOrDigit(text.charAt(index)) || text.charAt(index) == '_');
    }

    String word(String expected) {
        peek();
        int start = at;
        while (isWordAt(at)) {
            at++;
        }
        if (at == start) {
            throw unexpected(expected);
        }
        return text.substring(start, at);
    }

    Expr number() {
        String real = match(FLOAT);
        if (real != null) {
            return new Expr.Constant(Double.parseDouble(real.replace("_", "")), ValueType.Simple.FLOAT);
        }
        String word = word("a value");
        BigInteger value = Integers.parse(word);
        if (value == null) {
            throw source.error(
                    Sanitiser.quote(word) + " is not a number of up to " + Integers.MAX_BITS + " bits",
                    "write it like 42, 0x2a, 0o52 or 0b10_1010");
        }
        return Expr.integer(value);
    }

    private @Nullable String match(Pattern pattern) {
        Matcher matcher = pattern.matcher(text).region(at, text.length());
        if (!matcher.lookingAt()) {
            return null;
        }
        at = matcher.end();
        return matcher.group();
    }

    /** Reads the inside of a string, and stops before the first of the given characters. */
    String stringUpTo(String ends, boolean escapes) {
        StringBuilder value = new StringBuilder();
        while (at < text.length() && ends.indexOf(text.charAt(at)) < 0) {
            char next = text.charAt(at++);
            value.append(escapes && next == '\\' ? escape() : next);
        }
        if (at == text.length()) {
            throw source.error("a string does not end", "add the closing " + ends.charAt(0));
        }
        return value.toString();
    }

    private char escape() {
        String octal = match(OCTAL);
        if (octal != null) {
            return (char) Integer.parseInt(octal, 8);
        }
        String unicode = match(UNICODE);
        if (unicode != null) {
            return (char) Integer.parseInt(unicode.substring(1), 16);
        }
        int known = at < text.length() ? ESCAPES.indexOf(text.charAt(at++)) : -1;
        if (known < 0) {
            throw source.error("a string has an unknown escape", "write \\\\ for a backslash, or \\u0041 for a code");
        }
        return ESCAPED.charAt(known);
    }

    DescriptionException tooDeep() {
        return source.error("the expression is nested too deeply", "move parts of it into value instances");
    }

    private DescriptionException unexpected(String expected) {
        String rest = text.substring(at, Math.min(text.length(), at + SHOWN)).strip();
        String fix = "write " + expected + " there";
        if (sees("&&") || sees("||") || sees("!")) {
            fix = "the logical operators are and, or and not";
        } else if (sees("=")) {
            fix = "compare with ==";
        }
        return source.error(
                rest.isEmpty()
                        ? "the expression ends too early"
                        : "the expression cannot go on with " + Sanitiser.quote(rest),
                fix);
    }
}
