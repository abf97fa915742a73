package dgmtap.filter;

import dgmtap.protocol.Vocabulary;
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
        usedNames.add(fields.plainName(peek().text()));
        return comparison(fields.resolve(next()));
    }

    private Predicate<FilterInput> comparison(List<Operand> operands) throws FilterException {
        if (accept("in")) {
            return membership(operands);
        }
        Optional<Operator> found = Operator.of(peek());
        if (found.isEmpty()) {
            // A protocol or a layer hides a field of the same name, since only a field can be compared.
            boolean isLayer = operands.get(0).kind() == Vocabulary.Kind.GROUP;
            return isPresent(isLayer ? operands.subList(0, 1) : operands);
        }
        next();
        if (found.get() != Operator.NOT_EQUAL) {
            return Comparison.of(operands, found.get(), value());
        }
        // As in Wireshark: the field is there, and no occurrence of it is equal.
        List<Operand> comparable = operands.stream()
                .filter(operand -> operand.kind() != Vocabulary.Kind.GROUP)
                .toList();
        return isPresent(comparable)
                .and(Comparison.of(operands, Operator.EQUAL, value()).negate());
    }

    private static Predicate<FilterInput> isPresent(List<Operand> operands) {
        return input -> operands.stream()
                .anyMatch(operand -> operand.values().apply(input).findAny().isPresent());
    }

    private Predicate<FilterInput> membership(List<Operand> operands) throws FilterException {
        if (!accept("{")) {
            throw peek().unexpected("\"{\"");
        }
        List<Predicate<FilterInput>> tests = new ArrayList<>();
        do {
            tests.add(Comparison.member(operands, value()));
            accept(",");
        } while (!accept("}"));
        return input -> tests.stream().anyMatch(test -> test.test(input));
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
