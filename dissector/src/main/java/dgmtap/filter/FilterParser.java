package dgmtap.filter;

import dgmtap.field.Value;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Compiles the tokens of a filter into a predicate, by recursive descent.
 *
 * <pre>
 * disjunction = conjunction { "||" conjunction }
 * conjunction = term { "&amp;&amp;" term }
 * term        = "!" term | "(" disjunction ")" | name [ operator value | "in" "{" value { [","] value } "}" ]
 * </pre>
 */
final class FilterParser {
    static final int MAX_DEPTH = 100;

    private final List<Token> tokens;
    private final FilterFields fields;
    private final Set<String> usedNames = new HashSet<>();
    private int position;

    FilterParser(List<Token> tokens, FilterFields fields) {
        this.tokens = tokens;
        this.fields = fields;
    }

    Predicate<FilterInput> parse() throws FilterException {
        Predicate<FilterInput> test = disjunction(0);
        if (peek().kind() != Token.Kind.END) {
            throw peek().unexpected("an operator");
        }
        return test;
    }

    Set<String> usedNames() {
        return usedNames;
    }

    private Predicate<FilterInput> disjunction(int depth) throws FilterException {
        List<Predicate<FilterInput>> tests = new ArrayList<>();
        do {
            tests.add(conjunction(depth));
        } while (accept("||", "or"));
        return input -> tests.stream().anyMatch(test -> test.test(input));
    }

    private Predicate<FilterInput> conjunction(int depth) throws FilterException {
        List<Predicate<FilterInput>> tests = new ArrayList<>();
        do {
            tests.add(term(depth));
        } while (accept("&&", "and"));
        return input -> tests.stream().allMatch(test -> test.test(input));
    }

    private Predicate<FilterInput> term(int depth) throws FilterException {
        if (depth > MAX_DEPTH) {
            throw peek().error("the filter is nested more than " + MAX_DEPTH + " deep");
        } else if (accept("!", "not")) {
            return term(depth + 1).negate();
        } else if (accept("(")) {
            Predicate<FilterInput> inner = disjunction(depth + 1);
            if (!accept(")")) {
                throw peek().unexpected("\")\"");
            }
            return inner;
        } else if (peek().kind() != Token.Kind.WORD) {
            throw peek().unexpected("a field name");
        }
        usedNames.add(peek().text());
        return comparison(fields.resolve(next()));
    }

    private Predicate<FilterInput> comparison(List<Operand> operands) throws FilterException {
        Operand operand = operands.get(0);
        if (accept("in")) {
            return membership(operands);
        }
        Optional<Operator> found = Operator.of(peek());
        if (found.isEmpty()) {
            return input -> operand.values().apply(input).findAny().isPresent();
        }
        next();
        if (found.get() != Operator.NOT_EQUAL) {
            Predicate<Value> test = Comparison.of(operands, found.get(), value());
            return input -> operand.values().apply(input).anyMatch(test);
        }
        // As in Wireshark: the field is there, and no occurrence of it is equal.
        Predicate<Value> equal = Comparison.of(operands, Operator.EQUAL, value());
        return input -> {
            List<Value> values = operand.values().apply(input).toList();
            return !values.isEmpty() && values.stream().noneMatch(equal);
        };
    }

    private Predicate<FilterInput> membership(List<Operand> operands) throws FilterException {
        Operand operand = operands.get(0);
        if (!accept("{")) {
            throw peek().unexpected("\"{\"");
        }
        List<Predicate<Value>> tests = new ArrayList<>();
        do {
            tests.add(Comparison.of(operands, Operator.EQUAL, value()));
            accept(",");
        } while (!accept("}"));
        return input ->
                operand.values().apply(input).anyMatch(v -> tests.stream().anyMatch(test -> test.test(v)));
    }

    private Token value() throws FilterException {
        if (peek().kind() != Token.Kind.WORD && peek().kind() != Token.Kind.STRING) {
            throw peek().unexpected("a value");
        }
        return next();
    }

    /** Consumes the next token if it has one of these spellings, and returns whether it did. */
    private boolean accept(String... spellings) {
        boolean matches = peek().is(spellings);
        position += matches ? 1 : 0;
        return matches;
    }

    private Token peek() {
        return tokens.get(position);
    }

    private Token next() {
        return tokens.get(position++);
    }
}
