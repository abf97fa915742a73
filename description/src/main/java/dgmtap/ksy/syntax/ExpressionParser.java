package dgmtap.ksy.syntax;

import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Operator;
import dgmtap.ksy.tree.ValueType;
import dgmtap.ksy.yaml.Yaml;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Parses expressions by precedence climbing. As in Python, the bitwise operators bind tighter than comparisons. */
public final class ExpressionParser {
    private static final int MAX_DEPTH = 100;

    private static final int NOT_LEVEL = 3;
    private static final int UNARY_LEVEL = 11;

    private record Infix(String symbol, Operator operator, int level) {}

    /** A symbol comes before those that it starts with. */
    private static final List<Infix> INFIXES = List.of(
            new Infix("or", Operator.OR, 1),
            new Infix("and", Operator.AND, 2),
            new Infix("<<", Operator.SHIFT_LEFT, 8),
            new Infix(">>", Operator.SHIFT_RIGHT, 8),
            new Infix("==", Operator.EQUAL, 4),
            new Infix("!=", Operator.NOT_EQUAL, 4),
            new Infix("<=", Operator.LESS_OR_EQUAL, 4),
            new Infix(">=", Operator.GREATER_OR_EQUAL, 4),
            new Infix("<", Operator.LESS, 4),
            new Infix(">", Operator.GREATER, 4),
            new Infix("|", Operator.BIT_OR, 5),
            new Infix("^", Operator.BIT_XOR, 6),
            new Infix("&", Operator.BIT_AND, 7),
            new Infix("+", Operator.ADD, 9),
            new Infix("-", Operator.SUBTRACT, 9),
            new Infix("*", Operator.MULTIPLY, 10),
            new Infix("/", Operator.DIVIDE, 10),
            new Infix("%", Operator.MODULO, 10));

    private final Tokens tokens;
    private int depth;

    private ExpressionParser(Yaml source) {
        tokens = new Tokens(source);
    }

    /** Parses an expression. A list in YAML is taken as an array. */
    public static Syntax expression(Yaml source) {
        if (source instanceof Yaml.Sequence list) {
            return new Syntax.Apply(
                    Operator.ARRAY,
                    "[]",
                    list.items().stream().map(ExpressionParser::expression).toList());
        }
        ExpressionParser parser = new ExpressionParser(source);
        return parser.whole(parser.conditional());
    }

    public static Syntax.Call call(Yaml source) {
        ExpressionParser parser = new ExpressionParser(source);
        List<String> path = parser.path();
        return parser.whole(new Syntax.Call(path, parser.tokens.take("(") ? parser.listUpTo(")") : List.of()));
    }

    public static Syntax.TypeName typeName(Yaml source) {
        ExpressionParser parser = new ExpressionParser(source);
        return parser.whole(parser.typeName());
    }

    private <T> T whole(T parsed) {
        tokens.expectEnd();
        return parsed;
    }

    private Syntax conditional() {
        Syntax result = binary(1);
        if (tokens.take("?")) {
            depth++;
            Syntax then = conditional();
            tokens.expect(":");
            result = new Syntax.Apply(Operator.IF, "?:", List.of(result, then, conditional()));
            depth--;
        }
        return result;
    }

    private Syntax binary(int level) {
        if (++depth > MAX_DEPTH) {
            throw tokens.tooDeep();
        }
        Syntax left = unary();
        for (Infix infix = nextInfix(); infix != null && infix.level() >= level; infix = nextInfix()) {
            tokens.expect(infix.symbol());
            left = new Syntax.Apply(infix.operator(), infix.symbol(), List.of(left, binary(infix.level() + 1)));
        }
        depth--;
        return left;
    }

    private @Nullable Infix nextInfix() {
        for (Infix infix : INFIXES) {
            if (tokens.sees(infix.symbol())) {
                return tokens.sees("&&") || tokens.sees("||") ? null : infix;
            }
        }
        return null;
    }

    private Syntax unary() {
        if (tokens.take("not")) {
            return new Syntax.Apply(Operator.NOT, "not", List.of(binary(NOT_LEVEL)));
        } else if (tokens.take("-")) {
            return new Syntax.Apply(Operator.NEGATE, "-", List.of(binary(UNARY_LEVEL)));
        } else if (tokens.take("~")) {
            return new Syntax.Apply(Operator.INVERT, "~", List.of(binary(UNARY_LEVEL)));
        }
        return tokens.take("+") ? binary(UNARY_LEVEL) : postfix(atom());
    }

    private Syntax postfix(Syntax atom) {
        Syntax result = atom;
        while (tokens.sees("[") || tokens.sees(".")) {

            if (tokens.take("[")) {
                result = new Syntax.Apply(Operator.ITEM, "[]", List.of(result, conditional()));
                tokens.expect("]");
                continue;
            }
            tokens.expect(".");
            String id = tokens.word("a name");
            result = id.equals("as") && tokens.sees("<")
                    ? new Syntax.Cast(result, typeArgument())
                    : new Syntax.Access(result, id, tokens.take("(") ? listUpTo(")") : List.of());
        }
        return result;
    }

    private Syntax atom() {
        char next = tokens.peek();
        if (next == '.' || (next >= '0' && next <= '9')) {
            return new Syntax.Literal(tokens.number());
        } else if (tokens.take("(")) {
            Syntax inner = conditional();
            tokens.expect(")");
            return inner;
        } else if (tokens.take("[")) {
            return new Syntax.Apply(Operator.ARRAY, "[]", listUpTo("]"));
        } else if (tokens.take("f\"")) {
            return interpolated();
        } else if (next == '"' || next == '\'') {
            String quote = String.valueOf(next);
            tokens.expect(quote);
            Syntax string = string(tokens.stringUpTo(quote, next == '"'));
            tokens.expect(quote);
            return string;
        }
        return named(path());
    }

    private Syntax named(List<String> path) {
        String last = path.get(path.size() - 1);
        if (path.size() > 1) {
            return new Syntax.EnumMember(path.subList(0, path.size() - 1), last);
        } else if (last.equals("true") || last.equals("false")) {
            return new Syntax.Literal(new Expr.Constant(last.equals("true"), ValueType.Simple.BOOLEAN));
        } else if ((last.equals("sizeof") || last.equals("bitsizeof")) && tokens.sees("<")) {
            return new Syntax.SizeOf(typeArgument(), last.equals("bitsizeof"));
        }
        return new Syntax.Name(last);
    }

    private Syntax interpolated() {
        List<Syntax> parts = new ArrayList<>();
        parts.add(string(tokens.stringUpTo("\"{", true)));
        while (tokens.take("{")) {
            parts.add(conditional());
            tokens.expect("}");
            parts.add(string(tokens.stringUpTo("\"{", true)));
        }
        tokens.expect("\"");
        return new Syntax.Apply(Operator.CONCATENATE, "f\"\"", parts);
    }

    private static Syntax string(String value) {
        return new Syntax.Literal(new Expr.Constant(value, ValueType.Simple.STRING));
    }

    private List<Syntax> listUpTo(String end) {
        List<Syntax> items = new ArrayList<>();
        if (!tokens.sees(end)) {
            do {
                items.add(conditional());
            } while (tokens.take(",") && !(end.equals("]") && tokens.sees(end)));
        }
        tokens.expect(end);
        return items;
    }

    private List<String> path() {
        List<String> path = new ArrayList<>();
        tokens.take("::");
        do {
            path.add(tokens.word("a value or a name"));
        } while (tokens.take("::"));
        return path;
    }

    private Syntax.TypeName typeArgument() {
        tokens.expect("<");
        Syntax.TypeName type = typeName();
        tokens.expect(">");
        return type;
    }

    private Syntax.TypeName typeName() {
        List<String> path = path();
        boolean array = tokens.take("[");
        if (array) {
            tokens.expect("]");
        }
        return new Syntax.TypeName(path, array);
    }
}
