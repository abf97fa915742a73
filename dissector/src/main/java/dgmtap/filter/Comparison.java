package dgmtap.filter;

import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.Bytes;
import dgmtap.field.Value;
import dgmtap.protocol.Vocabulary;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.jspecify.annotations.Nullable;

/** Compiles an operator and a literal into a test of one value. A literal that could never match is an error. */
final class Comparison {
    private static final Pattern NUMBER =
            Pattern.compile("0[xX]\\p{XDigit}{1,16}|-?\\d{1,20}(\\.\\d{1,30})?([eE][-+]?\\d{1,3})?");
    private static final Pattern RANGE = Pattern.compile("(\\d.*?)\\.\\.(.+)");

    private Comparison() {}

    /**
     * Compiles the test for a name that may have a different kind in each protocol, and so several operands. It is true
     * if some value passes.
     *
     * @throws FilterException if the literal suits none of them
     */
    static Predicate<FilterInput> of(List<Operand> operands, Operator operator, Token literal) throws FilterException {
        List<Predicate<FilterInput>> tests = new ArrayList<>();
        List<FilterException> errors = new ArrayList<>();
        for (Operand operand : operands) {
            try {
                Predicate<Value> test = of(operand, operator, literal);
                tests.add(input -> operand.values().apply(input).anyMatch(test));
            } catch (FilterException e) {
                // A list of the field's values is the more helpful complaint.
                errors.add(operand.valueNames().isEmpty() || operator != Operator.EQUAL ? errors.size() : 0, e);
            }
        }
        return tests.stream().reduce(Predicate::or).orElseThrow(() -> errors.get(0));
    }

    /** Compiles a member of a set: one value, or a range such as {@code 7000..7010}, which includes both ends. */
    static Predicate<FilterInput> member(List<Operand> operands, Token literal) throws FilterException {
        Matcher range = RANGE.matcher(literal.text());
        List<Operand> ordered = operands.stream()
                .filter(operand -> operand.kind() == Vocabulary.Kind.NUMBER || operand.notation() != Notation.PLAIN)
                .toList();
        if (literal.kind() != Token.Kind.WORD || ordered.isEmpty() || !range.matches()) {
            return of(operands, Operator.EQUAL, literal);
        }
        Operand operand = ordered.get(0);
        Token first = new Token(Token.Kind.WORD, range.group(1), literal.column());
        Token last = new Token(Token.Kind.WORD, range.group(2), literal.column() + range.start(2));
        Predicate<Value> test = of(operand, Operator.AT_LEAST, first).and(of(operand, Operator.AT_MOST, last));
        return input -> operand.values().apply(input).anyMatch(test);
    }

    private static Predicate<Value> of(Operand operand, Operator operator, Token literal) throws FilterException {
        if (operand.notation() != Notation.PLAIN) {
            return operand.notation().compile(operand.name(), operator, literal);
        }
        boolean isNumber = NUMBER.matcher(literal.text()).matches();
        if (!operand.valueNames().isEmpty()
                && operator == Operator.EQUAL
                && !(isNumber && operand.kind() == Vocabulary.Kind.NUMBER)) {
            return named(operand, literal);
        } else if (operator.isSearch()
                && (operand.kind() == Vocabulary.Kind.TEXT
                        || !operand.valueNames().isEmpty())) {
            return search(operator, literal);
        } else if (operand.kind() == Vocabulary.Kind.NUMBER && !operator.isSearch()) {
            if (!isNumber) {
                throw literal.unexpected("a number for " + operand.name());
            }
            return number(operator, literal.text());
        } else if (operand.kind() == Vocabulary.Kind.BYTES
                && (operator == Operator.EQUAL || operator == Operator.CONTAINS)) {
            Bytes wanted = bytes(literal);
            return value -> value instanceof Value.Blob blob
                    && (operator == Operator.EQUAL
                            ? blob.bytes().equals(wanted)
                            : blob.bytes().indexOf(wanted, 0) >= 0);
        } else if (operand.kind() == Vocabulary.Kind.TEXT && operator == Operator.EQUAL) {
            return value -> literal.text().equals(textOf(value));
        } else if (operand.kind() == Vocabulary.Kind.FLAG && operator == Operator.EQUAL) {
            if (!literal.is("true", "false", "1", "0")) {
                throw literal.unexpected("true or false");
            }
            return new Value.Flag(literal.is("true", "1"))::equals;
        }
        throw literal.error(operand.name() + " is " + (operand.kind() == Vocabulary.Kind.TEXT ? "" : "a field of kind ")
                + Words.label(operand.kind()) + ", so " + operator + " does not apply to it");
    }

    /** Compiles the test for equality with one of a field's named values, ignoring case. */
    private static Predicate<Value> named(Operand operand, Token literal) throws FilterException {
        if (operand.valueNames().stream().noneMatch(literal.text()::equalsIgnoreCase)) {
            throw Words.nearest(literal.text(), operand.valueNames())
                    .map(near -> literal.error(operand.name() + " is never " + Sanitiser.quote(literal.text())
                            + "; did you mean " + near + "?"))
                    .orElseGet(() -> FilterException.listing(operand.name(), literal, operand.valueNames()));
        }
        return value -> literal.text().equalsIgnoreCase(textOf(value));
    }

    private static Predicate<Value> search(Operator operator, Token literal) throws FilterException {
        try {
            Pattern pattern = operator == Operator.CONTAINS
                    ? Pattern.compile(literal.text(), Pattern.LITERAL)
                    : Pattern.compile(literal.text(), Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
            RegexSearch search = new RegexSearch(pattern);
            return value -> search.isIn(requireNonNullElse(textOf(value), ""));
        } catch (PatternSyntaxException e) {
            throw literal.error("this is no regular expression: " + e.getDescription());
        }
    }

    private static Predicate<Value> number(Operator operator, String literal) {
        boolean isHex = literal.toLowerCase(Locale.ROOT).startsWith("0x");
        BigDecimal wanted = isHex ? new BigDecimal(new BigInteger(literal.substring(2), 16)) : new BigDecimal(literal);
        return value -> {
            if (value instanceof Value.Id id) {
                return operator.holds(new BigDecimal(Long.toUnsignedString(id.bits())).compareTo(wanted));
            } else if (value instanceof Value.Unsigned) {
                return operator.holds(new BigDecimal(value.display()).compareTo(wanted));
            } else if (value instanceof Value.Real real) {
                // Adding 0 turns -0.0 into 0.0.
                return !Double.isNaN(real.number())
                        && operator.holds(Double.compare(real.number() + 0.0, wanted.doubleValue()));
            }
            return value instanceof Value.Numeric numeric
                    && operator.holds(BigDecimal.valueOf(numeric.number()).compareTo(wanted));
        };
    }

    private static Bytes bytes(Token literal) throws FilterException {
        try {
            return literal.kind() == Token.Kind.STRING
                    ? Bytes.utf8(literal.text())
                    : Bytes.fromHex(literal.text().replaceAll("^0[xX]|:", ""));
        } catch (IllegalArgumentException e) {
            throw literal.unexpected("bytes in hex, or a string in quotes");
        }
    }

    private static @Nullable String textOf(Value value) {
        if (value instanceof Value.Blob blob) {
            // A text field that is not valid in its encoding is kept as bytes.
            return blob.bytes().text();
        }
        return value instanceof Value.Text text
                ? text.text()
                : value instanceof Value.Numeric numeric ? numeric.label() : null;
    }
}
