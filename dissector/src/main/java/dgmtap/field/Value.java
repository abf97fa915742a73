package dgmtap.field;

import dgmtap.bytes.Bytes;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The decoded value of a {@link Field}. */
public sealed interface Value {
    /** Returns the value as one line for people to read. It is safe to print on a terminal. */
    String display();

    /** Returns the fields inside a group or a list. Other values have none. */
    default List<Field> children() {
        return List.of();
    }

    /**
     * A number.
     *
     * @param number the value
     * @param label the protocol's name for this value; null if it has none
     */
    record Numeric(long number, @Nullable String label) implements Value {
        @Override
        public String display() {
            return label == null ? Long.toString(number) : label + " (" + number + ")";
        }
    }

    /** Returns an unsigned 64-bit number: a {@link Numeric} if that can hold it, and otherwise an {@link Unsigned}. */
    static Value unsigned(long bits) {
        return bits >= 0 ? new Numeric(bits, null) : new Unsigned(bits);
    }

    /** An unsigned 64-bit number that is too large for a {@link Numeric}. */
    record Unsigned(long bits) implements Value {
        @Override
        public String display() {
            return Long.toUnsignedString(bits);
        }
    }

    /** A floating-point number. It may be infinite or not a number. */
    record Real(double number) implements Value {
        /**
         * Returns the value that has the same shortest decimal form as a 32-bit number, so that 0.1f is shown as 0.1.
         */
        public static Real ofFloat(float number) {
            return new Real(Double.parseDouble(Float.toString(number)));
        }

        @Override
        public String display() {
            return Double.toString(number);
        }
    }

    /** A 64-bit identifier. It is shown in hex, and is a string in JSON, whose numbers cannot hold 64 bits. */
    record Id(long bits) implements Value {
        @Override
        public String display() {
            return "0x" + HexFormat.of().toHexDigits(bits);
        }
    }

    /** A truth value. */
    record Flag(boolean set) implements Value {
        @Override
        public String display() {
            return Boolean.toString(set);
        }
    }

    /** Text as it came from the wire. Only {@link #display} escapes control characters. */
    record Text(String text) implements Value {
        @Override
        public String display() {
            return Sanitiser.quote(text);
        }
    }

    /** Raw bytes. {@link #display} shows at most the first 20. */
    record Blob(Bytes bytes) implements Value {
        private static final int SHOWN_BYTES = 20;

        @Override
        public String display() {
            return bytes.size() <= SHOWN_BYTES && !bytes.isEmpty()
                    ? bytes.hex()
                    : (bytes.isEmpty() ? "" : bytes.first(SHOWN_BYTES).hex() + "… ") + "(" + bytes.size() + " bytes)";
        }
    }

    /** Fields with different names that belong together, like a struct. */
    record Group(@Override List<Field> children) implements Value {
        @Override
        public String display() {
            return "";
        }
    }

    /** A list, whose children are its elements. */
    record Repeat(@Override List<Field> children) implements Value {
        @Override
        public String display() {
            return "(" + Words.count(children.size(), "element") + ")";
        }
    }
}
