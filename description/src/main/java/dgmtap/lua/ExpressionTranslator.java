package dgmtap.lua;

import dgmtap.bytes.Bytes;
import dgmtap.ksy.tree.EnumType;
import dgmtap.ksy.tree.EnumValue;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Integers;
import dgmtap.ksy.tree.Operator;
import dgmtap.ksy.tree.ValueType;
import dgmtap.ksy.tree.ValueType.Simple;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.ksy.yaml.Location;
import dgmtap.text.Words;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Translates the expressions of one place in a description. Each becomes a Lua function without local variables. */
final class ExpressionTranslator {
    private static final int EXACT_BITS = 53;

    /** Lua's compiler allows 200 levels and 250 registers, and the tables around an expression take some. */
    private static final int MAX_NESTING = 140;

    /** Lua holds up to this many items of a table constructor in registers. */
    private static final int ITEMS_IN_REGISTERS = 50;

    /** The registers that the calls around one operand take, at most, apart from the operands before it. */
    private static final int NESTING_OF_OPERAND = 3;

    private static final Set<Operator> MAY_BE_ABSENT = Set.of(
            Operator.CURRENT,
            Operator.NOTHING,
            Operator.ROOT,
            Operator.PARENT,
            Operator.IF,
            Operator.ITEM,
            Operator.FIRST,
            Operator.LAST,
            Operator.MIN,
            Operator.MAX,
            Operator.CAST);

    private final Kinds kinds;
    private final Decoders decoders;
    private final Location location;
    private int nodeCount;

    ExpressionTranslator(Kinds kinds, Decoders decoders, Location location) {
        this.kinds = kinds;
        this.decoders = decoders;
        this.location = location;
    }

    static boolean isExactInLua(Number integer) {
        return Integers.widen(integer).abs().bitLength() <= EXACT_BITS;
    }

    /** Returns a function whose result is nil if the value is absent. */
    String optional(Expr expr) {
        return function(expr, this::value);
    }

    /** Returns a function that fails if the value is absent. */
    String required(Expr expr) {
        return function(expr, this::present);
    }

    /** Returns the size of what was translated so far, as a measure of the work to evaluate it. */
    int nodeCount() {
        return nodeCount;
    }

    private String function(Expr expr, Function<Expr, String> body) {
        if (nesting(expr) > MAX_NESTING) {
            throw refusal("an expression that is nested this deeply", "move parts of it into value instances");
        }
        return "function(self, item, index) return " + body.apply(expr) + " end";
    }

    private static int nesting(Expr expr) {
        if (expr instanceof Expr.Member member) {
            return nesting(member.target()) + 1;
        }
        int deepest = 0;
        if (expr instanceof Expr.Operation operation) {
            boolean isChain = operation.operator() == Operator.AND || operation.operator() == Operator.OR;
            List<Expr> operands = isChain ? chain(operation) : operation.operands();
            for (int i = 0; i < operands.size(); i++) {
                int before = isChain ? 0 : Math.min(i, ITEMS_IN_REGISTERS);
                deepest = Math.max(deepest, nesting(operands.get(i)) + before + NESTING_OF_OPERAND);
            }
        }
        return deepest;
    }

    /** Returns the operands of {@code a or b or c}, which Lua takes without parentheses. */
    private static List<Expr> chain(Expr.Operation last) {
        Deque<Expr> operands = new ArrayDeque<>();
        Expr left = last;
        while (left instanceof Expr.Operation link && link.operator() == last.operator()) {
            operands.addFirst(link.operands().get(1));
            left = link.operands().get(0);
        }
        operands.addFirst(left);
        return List.copyOf(operands);
    }

    private DescriptionException refusal(String construct, String fix) {
        return new DescriptionException(location, construct + " cannot be translated to Lua", fix);
    }

    private String value(Expr expr) {
        nodeCount++;
        if (expr instanceof Expr.Constant constant) {
            return constant(constant.value());
        } else if (expr instanceof Expr.Member member) {
            return member.target() instanceof Expr.Operation target && target.operator() == Operator.SELF
                    ? call("operators.own", "self", Lua.string(member.id()))
                    : call("operators.member", value(member.target()), member.owner() + 1, Lua.string(member.id()));
        }
        return operation((Expr.Operation) expr);
    }

    private String present(Expr expr) {
        boolean mayBeAbsent = expr instanceof Expr.Member
                || (expr instanceof Expr.Operation operation && MAY_BE_ABSENT.contains(operation.operator()));
        return mayBeAbsent ? call("operators.present", value(expr)) : value(expr);
    }

    private static String call(String function, Object... arguments) {
        return List.of(arguments).stream().map(Object::toString).collect(Collectors.joining(", ", function + "(", ")"));
    }

    static String constant(Object value) {
        if (value instanceof String text) {
            return Lua.string(text);
        } else if (value instanceof Bytes bytes) {
            return Lua.string(bytes);
        } else if (value instanceof EnumValue member) {
            return constant(member.number());
        } else if (value instanceof Double real) {
            return real.isInfinite() ? "(" + Math.signum(real) + " / 0)" : "(" + real + ")";
        } else if (!(value instanceof Number number) || isExactInLua(number)) {
            return value.toString();
        }
        BigInteger wide = Integers.widen((Number) value);
        return wide.bitLength() <= Long.SIZE
                ? call("integers.of_words", wide.shiftRight(Integer.SIZE), Integer.toUnsignedLong(wide.intValue()))
                : call("integers.parse", Lua.string(wide.toString()), 10);
    }

    private String operation(Expr.Operation operation) {
        List<Expr> operands = operation.operands();
        return switch (operation.operator()) {
            case SELF -> "self";
            case CURRENT -> "item";
            case INDEX -> "index";
            case NOTHING -> "nil";
            case AND, OR ->
                chain(operation).stream()
                        .map(this::present)
                        .collect(Collectors.joining(" " + Words.label(operation.operator()) + " ", "(", ")"));
            case IF -> conditional(operands, operation.type());
            case EQUAL -> equal(operands.get(0), operands.get(1));
            case NOT_EQUAL -> "(not " + equal(operands.get(0), operands.get(1)) + ")";
            case LESS -> ordered(operands, "<");
            case LESS_OR_EQUAL -> ordered(operands, "<=");
            case GREATER -> ordered(operands, ">");
            case GREATER_OR_EQUAL -> ordered(operands, ">=");
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, MODULO, BIT_AND, BIT_OR, BIT_XOR, SHIFT_LEFT, SHIFT_RIGHT ->
                arithmetic(operation.operator(), operands.get(0), operands.get(1));
            case ONE_OF -> call("operators.one_of", list(operands, this::value));
            case ARRAY -> call("operators.array", list(operands, this::value));
            case CONCATENATE -> call("operators.concatenate", list(operands, this::asText));
            case CAST -> cast(operands.get(0), operation.type());
            case NEGATE -> arithmetic(Operator.MULTIPLY, operands.get(0), new Expr.Constant(-1L, Simple.INTEGER));
            default -> method(operation.operator(), operands);
        };
    }

    private String method(Operator operator, List<Expr> operands) {
        ValueType type = operands.get(0).type();
        String target = present(operands.get(0));
        return switch (operator) {
            case ROOT, PARENT, IO -> target + "." + Words.label(operator);
            case NOT -> "(not " + target + ")";
            case INVERT -> call("integers.subtract", -1, target);
            case ITEM -> call("operators.item", target, present(operands.get(1)));
            case SIZE ->
                call(
                        type == Simple.STRING
                                ? "text.length"
                                : type == Simple.STREAM ? "streams.size" : "operators.size",
                        target);
            case FIRST -> call("operators.item", target, 0);
            case LAST -> call("operators.last", target);
            case MIN -> call("operators.extreme", target, -1);
            case MAX -> call("operators.extreme", target, 1);
            case REVERSE -> call("text.reverse", target);
            case SUBSTRING -> call("text.substring", target, present(operands.get(1)), present(operands.get(2)));
            case DECODE -> call(decoder(operands.get(1)), target);
            case PARSE_INTEGER -> call("integers.parse", target, present(operands.get(1)));
            case TO_INTEGER, TO_ENUM -> call("operators.to_integer", target);
            case IS_MEMBER -> "(" + call("operators.label", labels(type), target) + " ~= nil)";
            case POSITION -> call("streams.position", target);
            case AT_END -> call("streams.at_end", target);
            default -> throw new IllegalArgumentException(operator + " is no method");
        };
    }

    private String decoder(Expr encoding) {
        if (encoding instanceof Expr.Constant constant && constant.value() instanceof String name) {
            return decoders.of(name, location);
        }
        throw refusal("to_s with a calculated encoding", "name the encoding in quotes");
    }

    private String labels(ValueType enumType) {
        return "enums." + kinds.of(enumType, false);
    }

    private String conditional(List<Expr> operands, ValueType type) {
        String chosen = "operators.unbox(%s and { %s } or { %s })"
                .formatted(present(operands.get(0)), value(operands.get(1)), value(operands.get(2)));
        return type == Simple.FLOAT ? call("operators.float", chosen) : chosen;
    }

    private static boolean hasFloat(Expr left, Expr right) {
        return left.type() == Simple.FLOAT || right.type() == Simple.FLOAT;
    }

    private String asFloat(Expr expr) {
        return call("operators.float", present(expr));
    }

    private String equal(Expr left, Expr right) {
        return hasFloat(left, right)
                ? call("operators.equal", call("operators.float", value(left)), call("operators.float", value(right)))
                : call("operators.equal", value(left), value(right));
    }

    private String ordered(List<Expr> operands, String symbol) {
        Expr left = operands.get(0);
        Expr right = operands.get(1);
        return hasFloat(left, right)
                ? "(" + asFloat(left) + " " + symbol + " " + asFloat(right) + ")"
                : "(" + call("operators.compare", present(left), present(right)) + " " + symbol + " 0)";
    }

    private String arithmetic(Operator operator, Expr left, Expr right) {
        if (!hasFloat(left, right)) {
            return call("integers." + operator.name().toLowerCase(Locale.ROOT), present(left), present(right));
        } else if (operator == Operator.MODULO) {
            return call("operators.float_modulo", asFloat(left), asFloat(right));
        }
        String symbol = switch (operator) {
            case ADD -> " + ";
            case SUBTRACT -> " - ";
            case MULTIPLY -> " * ";
            case DIVIDE -> " / ";
            default -> throw refusal("a bit operation on a float", "convert the float with to_i");
        };
        return "(" + asFloat(left) + symbol + asFloat(right) + ")";
    }

    private static String list(List<Expr> items, Function<Expr, String> translation) {
        return items.stream()
                .map(item -> ", " + translation.apply(item))
                .collect(Collectors.joining("", "{ n = " + items.size(), " }"));
    }

    private String asText(Expr expr) {
        if (expr.type() instanceof EnumType) {
            return call("operators.label_or_number", labels(expr.type()), present(expr));
        }
        return switch (expr.type() instanceof Simple simple ? simple : Simple.ANY) {
            case STRING -> present(expr);
            case INTEGER -> call("integers.decimal", present(expr));
            case FLOAT -> call("text.real", asFloat(expr));
            case BOOLEAN -> call("tostring", present(expr));
            default -> throw refusal(expr.type() + " within a string", "convert it to a string or an integer first");
        };
    }

    /** A cast to a structure is checked where a member of it is used. */
    private String cast(Expr operand, ValueType type) {
        if (type instanceof ValueType.ArrayOf) {
            return call("operators.to_array", value(operand));
        }
        return switch (type instanceof Simple simple ? simple : Simple.ANY) {
            case BYTES -> call("operators.to_bytes", value(operand));
            case INTEGER -> call("operators.to_integer", value(operand));
            case FLOAT -> call("operators.float", value(operand));
            default -> "(" + value(operand) + ")";
        };
    }
}
