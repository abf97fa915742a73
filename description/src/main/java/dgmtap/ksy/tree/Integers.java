package dgmtap.ksy.tree;

import java.math.BigInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Integers are exact. Each is a Long if it fits one and else a BigInteger, so equal numbers are equal objects. */
public final class Integers {
    /** No literal and no result may be wider. */
    public static final int MAX_BITS = 256;

    private static final Pattern LITERAL =
            Pattern.compile("([-+]?)(?:0[xX]([0-9a-fA-F_]+)|0[oO]([0-7_]+)|0[bB]([01_]+)|([0-9][0-9_]*))");
    private static final int[] RADIXES = {16, 8, 2, 10};

    private Integers() {}

    public static Number narrow(BigInteger value) {
        return value.bitLength() < Long.SIZE ? (Number) value.longValue() : value;
    }

    public static BigInteger widen(Number value) {
        return value instanceof BigInteger big ? big : BigInteger.valueOf(value.longValue());
    }

    public static Number unsigned(long bits) {
        return bits >= 0
                ? (Number) bits
                : BigInteger.valueOf(bits & Long.MAX_VALUE).setBit(Long.SIZE - 1);
    }

    /** Reads a literal such as {@code -12}, {@code 1_000} or {@code 0b1010}. Returns null if the text is none. */
    public static @Nullable BigInteger parse(String text) {
        Matcher literal = LITERAL.matcher(text);
        if (text.length() > 2 * MAX_BITS || !literal.matches()) {
            return null;
        }
        for (int i = 0; i < RADIXES.length; i++) {
            String digits = literal.group(i + 2);
            if (digits != null) {
                BigInteger value = new BigInteger(literal.group(1) + "0" + digits.replace("_", ""), RADIXES[i]);
                return value.bitLength() > MAX_BITS ? null : value;
            }
        }
        return null;
    }
}
