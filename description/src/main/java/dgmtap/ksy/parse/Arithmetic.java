package dgmtap.ksy.parse;

import dgmtap.ksy.tree.EnumValue;
import dgmtap.ksy.tree.Integers;
import dgmtap.ksy.tree.Operator;
import java.math.BigDecimal;
import java.math.BigInteger;

/** Calculates exactly: with longs while they hold the result, and otherwise with big integers. */
final class Arithmetic {
    private Arithmetic() {}

    static Number apply(Operator operator, Number left, Number right) {
        if (left instanceof Long a && right instanceof Long b) {
            return ofLongs(operator, a, b);
        } else if (left instanceof Double || right instanceof Double) {
            return ofFloats(operator, left.doubleValue(), right.doubleValue());
        }
        return ofBig(operator, Integers.widen(left), Integers.widen(right));
    }

    private static Number ofLongs(Operator operator, long a, long b) {
        boolean small = a == (int) a && b == (int) b;
        return switch (operator) {
            case BIT_AND -> a & b;
            case BIT_OR -> a | b;
            case BIT_XOR -> a ^ b;
            case ADD -> small ? (Number) (a + b) : ofBig(operator, a, b);
            case SUBTRACT -> small ? (Number) (a - b) : ofBig(operator, a, b);
            case MULTIPLY -> small ? (Number) (a * b) : ofBig(operator, a, b);
            case DIVIDE -> b > 0 ? (Number) Math.floorDiv(a, b) : ofBig(operator, a, b);
            case MODULO -> b > 0 ? (Number) Math.floorMod(a, b) : ofBig(operator, a, b);
            case SHIFT_LEFT -> b >= 0 && b < Long.SIZE && a << b >> b == a ? (Number) (a << b) : ofBig(operator, a, b);
            default -> b >= 0 && b < Long.SIZE ? (Number) (a >> b) : ofBig(operator, a, b);
        };
    }

    private static Number ofBig(Operator operator, long a, long b) {
        return ofBig(operator, BigInteger.valueOf(a), BigInteger.valueOf(b));
    }

    private static Number ofBig(Operator operator, BigInteger a, BigInteger b) {
        return bounded(
                switch (operator) {
                    case BIT_AND -> a.and(b);
                    case BIT_OR -> a.or(b);
                    case BIT_XOR -> a.xor(b);
                    case ADD -> a.add(b);
                    case SUBTRACT -> a.subtract(b);
                    case MULTIPLY -> a.multiply(b);
                    case DIVIDE -> a.subtract(modulo(a, b)).divide(b);
                    case MODULO -> modulo(a, b);
                    case SHIFT_LEFT -> a.shiftLeft(distance(b));
                    default -> a.shiftRight(distance(b));
                });
    }

    static Number bounded(BigInteger value) {
        if (value.bitLength() > Integers.MAX_BITS) {
            throw Mismatch.undefined("an integer has over " + Integers.MAX_BITS + " bits");
        }
        return Integers.narrow(value);
    }

    private static BigInteger modulo(BigInteger a, BigInteger b) {
        if (b.signum() == 0) {
            throw Mismatch.undefined("division by zero");
        }
        BigInteger rest = a.remainder(b);
        return rest.signum() == -b.signum() ? rest.add(b) : rest;
    }

    private static int distance(BigInteger bits) {
        if (bits.signum() < 0) {
            throw Mismatch.undefined("a shift by " + bits + " bits");
        }
        return bits.min(BigInteger.valueOf(Integers.MAX_BITS + 1)).intValue();
    }

    private static double ofFloats(Operator operator, double a, double b) {
        return switch (operator) {
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case MODULO -> a - b * Math.floor(a / b);
            default -> throw Mismatch.undefined("a float has no bits to operate on");
        };
    }

    static Number toInteger(Object value) {
        if (value instanceof EnumValue member) {
            return member.number();
        } else if (value instanceof Boolean flag) {
            return flag ? 1L : 0L;
        } else if (value instanceof Double real && Double.isFinite(real)) {
            return bounded(new BigDecimal(real).toBigInteger());
        } else if (value instanceof Long || value instanceof BigInteger) {
            return (Number) value;
        }
        throw Mismatch.undefined("cannot make an integer of " + Values.show(value));
    }

    static Number parse(String text, long radix) {
        try {
            if (text.length() <= 2 * Integers.MAX_BITS && radix == (int) radix) {
                return bounded(new BigInteger(text.strip(), (int) radix));
            }
        } catch (NumberFormatException e) {
            throw notANumber(text, radix);
        }
        throw notANumber(text, radix);
    }

    private static Mismatch notANumber(String text, long radix) {
        return Mismatch.undefined(Values.show(text) + " is not a number in base " + radix);
    }
}
