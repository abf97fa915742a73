package dgmtap.ksy.compile;

import dgmtap.ksy.tree.EnumType;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Operator;
import dgmtap.ksy.tree.ValueType;
import dgmtap.ksy.tree.ValueType.Simple;
import dgmtap.ksy.yaml.Yaml;

/** Which types go together. */
final class TypeRules {
    private TypeRules() {}

    static boolean isNumber(ValueType type) {
        return type == Simple.INTEGER || type == Simple.FLOAT;
    }

    static boolean isStruct(ValueType type) {
        return type == Simple.ANY_STRUCT || type instanceof ValueType.StructOf;
    }

    /** Returns the narrowest type that holds the values of both. */
    static ValueType combine(ValueType a, ValueType b) {
        if (a.equals(b)) {
            return a;
        } else if (isNumber(a) && isNumber(b)) {
            return Simple.FLOAT;
        } else if (a instanceof ValueType.ArrayOf x && b instanceof ValueType.ArrayOf y) {
            return new ValueType.ArrayOf(combine(x.element(), y.element()));
        }
        return isStruct(a) && isStruct(b) ? Simple.ANY_STRUCT : Simple.ANY;
    }

    static boolean accepts(ValueType wanted, ValueType given) {
        return combine(wanted, given).equals(wanted);
    }

    static Expr require(ValueType wanted, Expr given, Yaml at) {
        if (!accepts(wanted, given.type())) {
            throw at.error("expected " + wanted + ", found " + given.type(), conversion(wanted, given.type()));
        }
        return given;
    }

    /** Checks an argument. One whose type is known only when parsing, or a literal that looks like bytes, is cast. */
    static Expr pass(ValueType wanted, Expr given, Yaml at) {
        boolean castable = (given.type() == Simple.ANY_STRUCT && isStruct(wanted))
                || (given.type() == Simple.BYTES
                        && wanted instanceof ValueType.ArrayOf array
                        && isNumber(array.element()));
        return castable ? Expr.of(Operator.CAST, wanted, given) : require(wanted, given, at);
    }

    private static String conversion(ValueType wanted, ValueType given) {
        if (given == Simple.ANY || given == Simple.ANY_STRUCT) {
            return "state its type with .as<...>";
        } else if (wanted == Simple.BOOLEAN) {
            return "compare it with something, as in x != 0";
        } else if (wanted == Simple.INTEGER && given != Simple.BYTES && !isStruct(given)) {
            return "convert it with .to_i";
        }
        return wanted == Simple.STRING ? "convert it with .to_s" : "give " + wanted;
    }

    static Expr compare(Operator operator, Expr left, Expr right, Yaml at) {
        ValueType type = combine(left.type(), right.type());
        boolean ordered = isNumber(type) || type == Simple.STRING || type == Simple.BYTES;
        if (!ordered && type != Simple.BOOLEAN && !(type instanceof EnumType)) {
            boolean anEnum = left.type() instanceof EnumType || right.type() instanceof EnumType;
            throw at.error(
                    "cannot compare " + left.type() + " with " + right.type(),
                    anEnum
                            ? "write the member as enum_name::member, or take its number with .to_i"
                            : "give both the same type, with .to_i, .to_s or .as<...>");
        } else if (!ordered && operator != Operator.EQUAL && operator != Operator.NOT_EQUAL) {
            throw at.error(type + " has no order", "compare the numbers, with .to_i");
        }
        return Expr.of(operator, Simple.BOOLEAN, left, right);
    }
}
