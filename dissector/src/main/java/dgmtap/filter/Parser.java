package dgmtap.filter;

import dgmtap.field.Value;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Recursive descent.
 *
 * <pre>
 * any  = all { "||" all }
 * all  = one { "&amp;&amp;" one }
 * one  = "!" one | "(" any ")" | name [ operator value | "in" "{" value { [","] value } "}" ]
 * </pre>
 */
final class Parser {
    static final int MAX_DEPTH = 100;

    private final List<Token> tokens;
    private final Names names;
    private final Set<String> usedNames = new HashSet<>();
    private int position;

    Parser(List<Token> tokens, Names names) {
        this.tokens = tokens;
        this.names = names;
    }

    Predicate<Candidate> parse() throws FilterException {
        Predicate<Candidate> test = any(0);
        if (peek().kind() != Token.Kind.END) {
            throw peek().unexpected("an operator");
        }
        return test;
    }

    Set<String> usedNames() {
        return usedNames;
    }

    private Predicate<Candidate> any(int depth) throws FilterException {
        List<Predicate<Candidate>> tests = new ArrayList<>();
        do {
            tests.add(all(depth));
        } while (accept("||", "or"));
        return candidate -> tests.stream().anyMatch(test -> test.test(candidate));
    }

    private Predicate<Candidate> all(int depth) throws FilterException {
        List<Predicate<Candidate>> tests = new ArrayList<>();
        do {
            tests.add(one(depth));
        } while (accept("&&", "and"));
        return candidate -> tests.stream().allMatch(test -> test.test(candidate));
    }

    private Predicate<Candidate> one(int depth) throws FilterException {
        if (depth > MAX_DEPTH) {
            throw peek().error("the filter is nested more than " + MAX_DEPTH + " deep");
        } else if (accept("!", "not")) {
            return one(depth + 1).negate();
        } else if (accept("(")) {
            Predicate<Candidate> inner = any(depth + 1);
            if (!accept(")")) {
                throw peek().unexpected("\")\"");
            }
            return inner;
        } else if (peek().kind() != Token.Kind.WORD) {
            throw peek().unexpected("a field name");
        }
        usedNames.add(peek().text());
        return comparison(names.resolve(next()));
    }

    private Predicate<Candidate> comparison(List<Operand> readings) throws FilterException {
        Operand operand = readings.get(0);
        if (accept("in")) {
            return membership(readings);
        }
        Optional<Operator> found = Operator.of(peek());
        if (found.isEmpty()) {
            return candidate -> operand.values().apply(candidate).findAny().isPresent();
        }
        next();
        if (found.get() != Operator.NOT_EQUAL) {
            Predicate<Value> test = Comparison.of(readings, found.get(), value());
            return candidate -> operand.values().apply(candidate).anyMatch(test);
        }
        // As in Wireshark: the field is there, and no occurrence of it is equal.
        Predicate<Value> equal = Comparison.of(readings, Operator.EQUAL, value());
        return candidate -> {
            List<Value> values = operand.values().apply(candidate).toList();
            return !values.isEmpty() && values.stream().noneMatch(equal);
        };
    }

    private Predicate<Candidate> membership(List<Operand> readings) throws FilterException {
        Operand operand = readings.get(0);
        if (!accept("{")) {
            throw peek().unexpected("\"{\"");
        }
        List<Predicate<Value>> tests = new ArrayList<>();
        do {
            tests.add(Comparison.of(readings, Operator.EQUAL, value()));
            accept(",");
        } while (!accept("}"));
        return candidate ->
                operand.values().apply(candidate).anyMatch(v -> tests.stream().anyMatch(test -> test.test(v)));
    }

    private Token value() throws FilterException {
        if (peek().kind() != Token.Kind.WORD && peek().kind() != Token.Kind.STRING) {
            throw peek().unexpected("a value");
        }
        return next();
    }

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
