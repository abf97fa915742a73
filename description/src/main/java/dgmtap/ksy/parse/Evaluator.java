package dgmtap.ksy.parse;

import dgmtap.bytes.Bytes;
import dgmtap.ksy.tree.Encodings;
import dgmtap.ksy.tree.EnumType;
import dgmtap.ksy.tree.EnumValue;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Operator;
import dgmtap.ksy.tree.ValueType;
import dgmtap.ksy.tree.ValueType.Simple;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Evaluates expressions within a structure. A cast can defeat the type check, so each operand is checked again. */
class Evaluator {
    final Struct self;
    final Budget budget;
    /** The value of {@code _}. */
    @Nullable
    Object current;
    /** The value of {@code _index}. */
    int index;

    Evaluator(Struct self) {
        this.self = self;
        this.budget = self.parser.budget;
    }

    final @Nullable Object evaluate(Expr expr) {
        if (expr instanceof Expr.Constant constant) {
            return constant.value();
        }
        return expr instanceof Expr.Member member ? read(member) : apply((Expr.Operation) expr);
    }

    private @Nullable Object read(Expr.Member member) {
        if (member.isOfSelf() && member.owner() == self.type().index()) {
            // Most operands are fields that were just read. Like constants, they are not counted as steps.
            Field field = self.fields[member.slot()];
            if (field != null) {
                return field.value();
            }
        }
        return enter(member);
    }

    private @Nullable Object enter(Expr.Member member) {
        budget.enter(1);
        try {
            return member(member);
        } finally {
            budget.leave(1);
        }
    }

    private @Nullable Object apply(Expr.Operation operation) {
        budget.enter(1);
        try {
            return operation(operation);
        } finally {
            budget.leave(1);
        }
    }

    final Object present(Expr expr) {
        Object value = evaluate(expr);
        if (value == null) {
            throw absent(expr);
        }
        return value;
    }

    private static Mismatch absent(Expr expr) {
        return Mismatch.undefined(nameOf(expr) + " is absent, or not read yet");
    }

    private static String nameOf(Expr expr) {
        if (expr instanceof Expr.Operation operation
                && (operation.operator() == Operator.PARENT || operation.operator() == Operator.ROOT)) {
            return "_" + Words.label(operation.operator());
        }
        return expr instanceof Expr.Member member ? member.id() : "a value";
    }

    final <T> T as(Class<T> kind, Expr expr) {
        Object value = present(expr);
        if (!kind.isInstance(value)) {
            throw wrongType(value, expr.type());
        }
        return kind.cast(value);
    }

    private static Mismatch wrongType(Object value, ValueType wanted) {
        return Mismatch.undefined("expected " + wanted + ", found " + Values.show(value));
    }

    final boolean bool(Expr expr) {
        Object value = present(expr);
        if (value instanceof Boolean truth) {
            return truth;
        }
        throw wrongType(value, expr.type());
    }

    /** Evaluates a count or an index. One that no long holds is taken as the nearest that does. */
    final long integer(Expr expr) {
        Number value = as(Number.class, expr);
        return value instanceof Long exact ? exact : (long) value.doubleValue();
    }

    final boolean equal(@Nullable Object left, @Nullable Object right) {
        if (left instanceof Long a && right instanceof Long b) {
            return a.longValue() == b.longValue();
        } else if (left instanceof EnumValue a && right instanceof EnumValue b) {
            return a.number().equals(b.number()) && a.equals(b);
        } else if (left == null || right == null) {
            return false;
        } else if (left instanceof Double || right instanceof Double) {
            return !Values.isNaN(left) && !Values.isNaN(right) && Values.compare(left, right) == 0;
        }
        budget.scan(Math.min(Values.length(left), Values.length(right)));
        return left.equals(right);
    }

    final String decode(Bytes bytes, @Nullable Charset charset, String encoding) {
        if (charset == null) {
            throw Mismatch.undefined("the encoding " + Sanitiser.quote(encoding) + " is unknown");
        }
        budget.allocate(2L * bytes.size());
        return new String(bytes.toArray(), charset);
    }

    private @Nullable Object member(Expr.Member member) {
        Struct struct = member.isOfSelf() ? self : as(Struct.class, member.target());
        if (struct.type().index() != member.owner()) {
            throw wrongType(struct, member.target().type());
        }
        return struct.get(member.slot());
    }

    private @Nullable Object operation(Expr.Operation operation) {
        List<Expr> operands = operation.operands();
        Operator operator = operation.operator();
        return switch (operator) {
            case SELF -> self;
            case CURRENT -> current;
            case INDEX -> (long) index;
            case NOTHING -> null;
            case ROOT -> as(Struct.class, operands.get(0)).root;
            case PARENT -> as(Struct.class, operands.get(0)).parent;
            case IO -> as(Struct.class, operands.get(0)).io;
            case NOT -> !bool(operands.get(0));
            case AND -> bool(operands.get(0)) && bool(operands.get(1));
            case OR -> bool(operands.get(0)) || bool(operands.get(1));
            case IF -> widened(evaluate(operands.get(bool(operands.get(0)) ? 1 : 2)), operation.type());
            case EQUAL -> equal(evaluate(operands.get(0)), evaluate(operands.get(1)));
            case NOT_EQUAL -> !equal(evaluate(operands.get(0)), evaluate(operands.get(1)));
            case LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL ->
                ordered(operator, present(operands.get(0)), present(operands.get(1)));
            case ADD, SUBTRACT, MULTIPLY, DIVIDE, MODULO, BIT_AND, BIT_OR, BIT_XOR, SHIFT_LEFT, SHIFT_RIGHT ->
                Arithmetic.apply(operator, number(operands.get(0)), number(operands.get(1)));
            case CAST -> cast(evaluate(operands.get(0)), operation.type());
            default -> method(operation, operands);
        };
    }

    private @Nullable Object method(Expr.Operation operation, List<Expr> operands) {
        Expr target = operands.get(0);
        return switch (operation.operator()) {
            case ONE_OF -> isOneOf(evaluate(target), operands);
            case NEGATE -> Arithmetic.apply(Operator.MULTIPLY, number(target), -1L);
            case INVERT -> Arithmetic.apply(Operator.BIT_XOR, number(target), -1L);
            case ARRAY -> array(operands);
            case ITEM -> item(present(target), integer(operands.get(1)));
            case SIZE -> (long) sizeOf(present(target));
            case FIRST -> item(present(target), 0);
            case LAST -> last(present(target));
            case MIN -> extreme(present(target), Operator.LESS);
            case MAX -> extreme(present(target), Operator.GREATER);
            case CONCATENATE -> concatenate(operands);
            case REVERSE ->
                new StringBuilder(copied(as(String.class, target))).reverse().toString();
            case SUBSTRING -> substring(as(String.class, target), integer(operands.get(1)), integer(operands.get(2)));
            case DECODE -> {
                String encoding = as(String.class, operands.get(1));
                budget.step(100);
                yield decode(as(Bytes.class, target), Encodings.find(encoding), encoding);
            }
            case PARSE_INTEGER -> Arithmetic.parse(as(String.class, target), integer(operands.get(1)));
            case TO_INTEGER -> Arithmetic.toInteger(present(target));
            case TO_ENUM -> ((EnumType) operation.type()).valueOf(Arithmetic.toInteger(present(target)));
            case IS_MEMBER -> as(EnumValue.class, target).label() != null;
            case POSITION -> as(ByteStream.class, target).position();
            case AT_END -> as(ByteStream.class, target).atEnd();
            default -> throw new IllegalArgumentException(operation.operator() + " is no method");
        };
    }

    /** A switch or a parameter of a float type may hold an integer, which must then calculate as a float. */
    private Number number(Expr expr) {
        Number value = as(Number.class, expr);
        return expr.type() == Simple.FLOAT ? (Number) value.doubleValue() : value;
    }

    private static @Nullable Object widened(@Nullable Object value, ValueType type) {
        return type == Simple.FLOAT && value instanceof Number number ? (Object) number.doubleValue() : value;
    }

    private boolean ordered(Operator operator, Object left, Object right) {
        if (left instanceof Long a && right instanceof Long b) {
            return holds(operator, Long.compare(a, b));
        }
        return orderedValues(operator, left, right);
    }

    private boolean orderedValues(Operator operator, Object left, Object right) {
        budget.scan(Math.min(Values.length(left), Values.length(right)));
        return holds(operator, Values.compare(left, right)) && !Values.isNaN(left) && !Values.isNaN(right);
    }

    private static boolean holds(Operator comparison, int order) {
        return switch (comparison) {
            case LESS -> order < 0;
            case LESS_OR_EQUAL -> order <= 0;
            case GREATER -> order > 0;
            default -> order >= 0;
        };
    }

    private boolean isOneOf(@Nullable Object value, List<Expr> operands) {
        budget.scan(operands.size());
        for (int i = 1; i < operands.size(); i++) {
            if (equal(value, evaluate(operands.get(i)))) {
                return true;
            }
        }
        return false;
    }

    private @Nullable Object cast(@Nullable Object value, ValueType type) {
        if (value == null) {
            return null;
        } else if (type == Simple.BYTES && value instanceof ArrayValue array) {
            budget.allocate(array.size());
            byte[] bytes = new byte[array.size()];
            for (int i = 0; i < bytes.length; i++) {
                bytes[i] = Arithmetic.toInteger(Objects.requireNonNullElse(array.get(i), array))
                        .byteValue();
            }
            return Bytes.wrap(bytes);
        } else if (type instanceof ValueType.ArrayOf array && value instanceof Bytes bytes) {
            budget.allocate(64L * bytes.size());
            List<Field> items = new ArrayList<>();
            for (int i = 0; i < bytes.size(); i++) {
                items.add(new Field(widened((long) bytes.u8(i), array.element()), null, 0, 0));
            }
            return new ArrayValue(items);
        } else if (type == Simple.INTEGER) {
            return Arithmetic.toInteger(value);
        } else if (!holds(type, value)) {
            throw wrongType(value, type);
        }
        return widened(value, type);
    }

    private static boolean holds(ValueType type, Object value) {
        if (type instanceof Simple simple) {
            return switch (simple) {
                case INTEGER, FLOAT -> value instanceof Number;
                case BOOLEAN -> value instanceof Boolean;
                case STRING -> value instanceof String;
                case BYTES -> value instanceof Bytes;
                case STREAM -> value instanceof ByteStream;
                case ANY_STRUCT -> value instanceof Struct;
                case ANY -> true;
            };
        }
        return type instanceof ValueType.StructOf wanted
                ? value instanceof Struct struct && struct.type().index() == wanted.index()
                : value instanceof ArrayValue;
    }

    private ArrayValue array(List<Expr> operands) {
        budget.allocate(64L * operands.size());
        List<Field> items = new ArrayList<>(operands.size());
        for (Expr operand : operands) {
            items.add(new Field(evaluate(operand), null, 0, 0));
        }
        return new ArrayValue(items);
    }

    private int sizeOf(Object value) {
        if (value instanceof ArrayValue array) {
            return array.size();
        } else if (value instanceof Bytes bytes) {
            return bytes.size();
        } else if (value instanceof ByteStream stream) {
            return stream.size();
        } else if (value instanceof String text) {
            budget.scan(text.length());
            return text.codePointCount(0, text.length());
        }
        throw Mismatch.undefined(Values.show(value) + " has no size");
    }

    private @Nullable Object item(Object all, long position) {
        if (position >= 0 && all instanceof ArrayValue array && position < array.size()) {
            return array.get((int) position);
        } else if (position >= 0 && all instanceof Bytes bytes && position < bytes.size()) {
            return (long) bytes.u8((int) position);
        }
        throw Mismatch.undefined("there is no item " + position + " in " + Values.show(all));
    }

    private @Nullable Object last(Object all) {
        return item(all, Math.max(0, sizeOf(all) - 1));
    }

    private @Nullable Object extreme(Object all, Operator better) {
        Object best = item(all, 0);
        int size = sizeOf(all);
        budget.step(size);
        for (int i = 1; i < size; i++) {
            Object item = item(all, i);
            if (best == null || (item != null && ordered(better, item, best))) {
                best = item;
            }
        }
        return best;
    }

    private String copied(String text) {
        budget.allocate(2L * text.length());
        return text;
    }

    private String concatenate(List<Expr> parts) {
        budget.step(parts.size());
        StringBuilder text = new StringBuilder(64);
        for (int i = 0; i < parts.size(); i++) {
            Object value = present(parts.get(i));
            text.append(copied(value instanceof String string ? string : Values.show(value)));
        }
        return text.toString();
    }

    private String substring(String text, long from, long to) {
        int end = (int) Math.max(0, Math.min(to, sizeOf(text)));
        int start = (int) Math.max(0, Math.min(from, end));
        return copied(text.substring(text.offsetByCodePoints(0, start), text.offsetByCodePoints(0, end)));
    }
}
