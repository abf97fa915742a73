package dgmtap.ksy.compile;

import dgmtap.bytes.Bytes;
import dgmtap.ksy.tree.EnumType;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Operator;
import dgmtap.ksy.tree.ValueType;
import dgmtap.ksy.tree.ValueType.Simple;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.ksy.yaml.Yaml;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** Checks the operands of operators and built-in methods, and gives the results their types. */
final class Operations {
    private static final Map<String, Operator> OF_ARRAYS = Map.of(
            "size",
            Operator.SIZE,
            "length",
            Operator.SIZE,
            "first",
            Operator.FIRST,
            "last",
            Operator.LAST,
            "min",
            Operator.MIN,
            "max",
            Operator.MAX);
    private static final Expr DECIMAL = Expr.integer(BigInteger.TEN);

    private Operations() {}

    static Expr apply(Operator operator, String symbol, List<Expr> operands, Yaml at) {
        return switch (operator) {
            case ARRAY -> array(operands, at);
            case ITEM ->
                Expr.of(
                        operator,
                        elementOf(operands.get(0).type(), at),
                        operands.get(0),
                        TypeRules.require(Simple.INTEGER, operands.get(1), at));
            case IF ->
                Expr.of(
                        operator,
                        TypeRules.combine(
                                operands.get(1).type(), operands.get(2).type()),
                        TypeRules.require(Simple.BOOLEAN, operands.get(0), at),
                        operands.get(1),
                        operands.get(2));
            case NOT, AND, OR -> uniform(operator, Simple.BOOLEAN, operands, at);
            case INVERT, BIT_AND, BIT_OR, BIT_XOR, SHIFT_LEFT, SHIFT_RIGHT ->
                uniform(operator, Simple.INTEGER, operands, at);
            case NEGATE, ADD, SUBTRACT, MULTIPLY, DIVIDE, MODULO -> arithmetic(operator, symbol, operands, at);
            case CONCATENATE -> {
                operands.stream()
                        .filter(part -> !TypeRules.isNumber(part.type())
                                && !(part.type() instanceof EnumType)
                                && part.type() != Simple.BOOLEAN)
                        .forEach(part -> TypeRules.require(Simple.STRING, part, at));
                yield new Expr.Operation(operator, operands, Simple.STRING);
            }
            default -> TypeRules.compare(operator, operands.get(0), operands.get(1), at);
        };
    }

    private static Expr uniform(Operator operator, ValueType type, List<Expr> operands, Yaml at) {
        operands.forEach(operand -> TypeRules.require(type, operand, at));
        return new Expr.Operation(operator, operands, type);
    }

    private static Expr arithmetic(Operator operator, String symbol, List<Expr> operands, Yaml at) {
        Expr first = operands.get(0);
        Expr last = operands.get(operands.size() - 1);
        ValueType type = TypeRules.combine(first.type(), last.type());
        if (type == Simple.STRING && operator == Operator.ADD) {
            return new Expr.Operation(Operator.CONCATENATE, operands, type);
        } else if (!TypeRules.isNumber(type)) {
            throw at.error(
                    symbol + " does not apply to "
                            + operands.stream()
                                    .map(operand -> operand.type().toString())
                                    .collect(Collectors.joining(" and ")),
                    "convert with .to_i, .to_s or .as<...>");
        }
        // A size such as 4 * 16 must be a constant, for the sake of sizeof.
        if (first instanceof Expr.Constant a
                && a.value() instanceof Long x
                && last instanceof Expr.Constant b
                && b.value() instanceof Long y) {
            BigInteger left = BigInteger.valueOf(x);
            BigInteger right = BigInteger.valueOf(y);
            return switch (operator) {
                case NEGATE -> Expr.integer(left.negate());
                case ADD -> Expr.integer(left.add(right));
                case SUBTRACT -> Expr.integer(left.subtract(right));
                case MULTIPLY -> Expr.integer(left.multiply(right));
                default -> new Expr.Operation(operator, operands, type);
            };
        }
        return new Expr.Operation(operator, operands, type);
    }

    /** A list of constants from 0 to 255 is a byte array. */
    private static Expr array(List<Expr> items, Yaml at) {
        byte[] bytes = new byte[items.size()];
        for (int i = 0; i < bytes.length; i++) {
            if (!(items.get(i) instanceof Expr.Constant item
                    && item.value() instanceof Long value
                    && value >> 8 == 0)) {
                ValueType element = items.stream()
                        .map(Expr::type)
                        .reduce(TypeRules::combine)
                        .orElseThrow();
                return new Expr.Operation(Operator.ARRAY, items, TypeInference.arrayOf(element, at));
            }
            bytes[i] = value.byteValue();
        }
        return new Expr.Constant(Bytes.wrap(bytes), Simple.BYTES);
    }

    private static ValueType elementOf(ValueType type, Yaml at) {
        if (type instanceof ValueType.ArrayOf array) {
            return array.element();
        } else if (type != Simple.BYTES) {
            throw at.error(type + " has no items", "use [] on a repeated attribute or on bytes");
        }
        return Simple.INTEGER;
    }

    static Expr method(Expr target, String name, List<Expr> arguments, Yaml at) {
        ValueType type = target.type();
        List<String> known = methodsOf(type);
        if (!known.contains(name)) {
            throw at.error(
                    type + " has no member " + name,
                    known.isEmpty()
                            ? "state its type with .as<...>"
                            : DescriptionException.suggest(name, known, "it has " + String.join(", ", known)));
        }
        if (name.equals("substring")) {
            requireArguments(name + "(from, to)", arguments, at, Simple.INTEGER, Simple.INTEGER);
            return Expr.of(Operator.SUBSTRING, type, target, arguments.get(0), arguments.get(1));
        } else if (name.equals("to_i") && type == Simple.STRING) {
            List<Expr> radix = arguments.isEmpty() ? List.of(DECIMAL) : arguments;
            requireArguments(name + "(radix)", radix, at, Simple.INTEGER);
            return Expr.of(Operator.PARSE_INTEGER, Simple.INTEGER, target, radix.get(0));
        } else if (name.equals("to_s") && type == Simple.BYTES) {
            requireArguments(name + "(\"UTF-8\")", arguments, at, Simple.STRING);
            if (!(arguments.get(0) instanceof Expr.Constant)) {
                throw at.error("the encoding of to_s must be a literal", "choose between two calls with ?:");
            }
            return Expr.of(Operator.DECODE, Simple.STRING, target, arguments.get(0));
        }
        requireArguments(name + " alone", arguments, at);
        return switch (name) {
            case "to_i" -> type == Simple.INTEGER ? target : Expr.of(Operator.TO_INTEGER, Simple.INTEGER, target);
            case "to_s" -> Expr.of(Operator.CONCATENATE, Simple.STRING, target);
            case "reverse" -> Expr.of(Operator.REVERSE, type, target);
            case "pos" -> Expr.of(Operator.POSITION, Simple.INTEGER, target);
            case "eof" -> Expr.of(Operator.AT_END, Simple.BOOLEAN, target);
            case "size", "length" -> Expr.of(Operator.SIZE, Simple.INTEGER, target);
            default -> Expr.of(Objects.requireNonNull(OF_ARRAYS.get(name)), elementOf(type, at), target);
        };
    }

    private static List<String> methodsOf(ValueType type) {
        if (type instanceof Simple simple) {
            return switch (simple) {
                case INTEGER -> List.of("to_s", "to_i");
                case FLOAT, BOOLEAN -> List.of("to_i");
                case STRING -> List.of("length", "reverse", "substring", "to_i");
                case BYTES -> List.of("length", "size", "first", "last", "min", "max", "to_s");
                case STREAM -> List.of("pos", "size", "eof");
                case ANY, ANY_STRUCT -> List.of();
            };
        }
        return type instanceof EnumType ? List.of("to_i") : List.of("size", "length", "first", "last", "min", "max");
    }

    private static void requireArguments(String usage, List<Expr> arguments, Yaml at, ValueType... types) {
        if (!arguments.stream().map(Expr::type).toList().equals(List.of(types))) {
            throw at.error("a method has the wrong arguments", "write " + usage);
        }
    }
}
