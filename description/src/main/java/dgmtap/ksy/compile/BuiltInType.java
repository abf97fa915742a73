package dgmtap.ksy.compile;

import dgmtap.ksy.tree.ValueType;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The name of a numeric type, taken apart.
 *
 * @param letter u, s, f or b
 * @param width in bytes, or in bits for b
 * @param order le, be, or empty
 */
record BuiltInType(char letter, int width, String order) {
    static final List<String> COMMON_NAMES =
            List.of("u1", "u2", "u4", "u8", "s1", "s2", "s4", "s8", "f4", "f8", "str", "strz");

    private static final Pattern NAME = Pattern.compile("([us][1248]|f[48]|b[1-9]\\d{0,3})(le|be|)");

    /** Returns null if the name is not that of a numeric type. */
    static @Nullable BuiltInType parse(String name) {
        Matcher parts = NAME.matcher(name);
        return parts.matches()
                ? new BuiltInType(
                        name.charAt(0), Integer.parseInt(parts.group(1).substring(1)), parts.group(2))
                : null;
    }

    static boolean isString(String name) {
        return name.equals("str") || name.equals("strz");
    }

    ValueType valueType() {
        if (letter == 'f') {
            return ValueType.Simple.FLOAT;
        }
        return letter == 'b' && width == 1 ? ValueType.Simple.BOOLEAN : ValueType.Simple.INTEGER;
    }

    int bits() {
        return letter == 'b' ? width : width * Byte.SIZE;
    }
}
