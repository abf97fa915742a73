package dgmtap.ksy.parse;

import dgmtap.bytes.Bytes;
import dgmtap.ksy.tree.Integers;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** What all values have in common. */
public final class Values {
    private static final int SHOWN = 64;

    private Values() {}

    /** Returns a short text for a value, which is safe in a terminal. */
    public static String show(@Nullable Object value) {
        if (value instanceof Bytes bytes) {
            String start = HexFormat.ofDelimiter(" ")
                    .formatHex(bytes.slice(0, Math.min(bytes.size(), SHOWN / 2)).toArray());
            return "[" + start + (bytes.size() > SHOWN / 2 ? " ... " + Words.count(bytes.size(), "byte") : "") + "]";
        } else if (value instanceof String text) {
            return "\"" + Sanitiser.clean(text.length() > SHOWN ? text.substring(0, SHOWN) + "..." : text) + "\"";
        } else if (value instanceof Struct struct) {
            return "a structure of the type " + struct.type().name();
        } else if (value instanceof ArrayValue array) {
            return Words.count(array.size(), "item");
        } else if (value instanceof ByteStream stream) {
            return "a stream of " + Words.count(stream.available(), "byte");
        }
        return value == null ? "absent" : value.toString();
    }

    /** Returns the length of a string or of bytes, and 0 for other values. */
    public static int length(@Nullable Object value) {
        if (value instanceof Bytes bytes) {
            return bytes.size();
        }
        return value instanceof String text ? text.length() : 0;
    }

    static boolean isNaN(Object value) {
        return value instanceof Double real && real.isNaN();
    }

    static int compare(Object left, Object right) {
        if (left instanceof Long a && right instanceof Long b) {
            return Long.compare(a, b);
        } else if (left instanceof Number a && right instanceof Number b) {
            // Adding zero makes -0.0 equal to 0.0.
            return a instanceof Double || b instanceof Double
                    ? Double.compare(a.doubleValue() + 0.0, b.doubleValue() + 0.0)
                    : Integers.widen(a).compareTo(Integers.widen(b));
        } else if (left instanceof String a && right instanceof String b) {
            return a.compareTo(b);
        } else if (left instanceof Bytes a && right instanceof Bytes b) {
            return a.compareTo(b);
        }
        throw Mismatch.undefined("cannot order " + show(left) + " and " + show(right));
    }
}
