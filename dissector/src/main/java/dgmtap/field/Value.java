package dgmtap.field;

import dgmtap.bytes.Bytes;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a field holds. */
public sealed interface Value {
    /** For people, and safe for a terminal. */
    String display();

    default List<Field> children() {
        return List.of();
    }

    /** A number, with its name where the protocol has one. */
    record Numeric(long number, @Nullable String label) implements Value {
        @Override
        public String display() {
            return label == null ? Long.toString(number) : label + " (" + number + ")";
        }
    }

    /** 64 bits that identify something. They are shown in hex, also because JSON numbers cannot hold them. */
    record Id(long bits) implements Value {
        @Override
        public String display() {
            return "0x" + HexFormat.of().toHexDigits(bits);
        }
    }

    record Flag(boolean set) implements Value {
        @Override
        public String display() {
            return Boolean.toString(set);
        }
    }

    record Text(String text) implements Value {
        @Override
        public String display() {
            return Sanitiser.quote(text);
        }
    }

    record Blob(Bytes bytes) implements Value {
        private static final int SHOWN_BYTES = 20;

        @Override
        public String display() {
            return bytes.size() <= SHOWN_BYTES && !bytes.isEmpty()
                    ? bytes.hex()
                    : (bytes.isEmpty() ? "" : bytes.first(SHOWN_BYTES).hex() + "… ") + "(" + bytes.size() + " bytes)";
        }
    }

    record Group(@Override List<Field> children) implements Value {
        @Override
        public String display() {
            return "";
        }
    }

    record Repeat(@Override List<Field> children) implements Value {
        @Override
        public String display() {
            return "(" + Words.count(children.size(), "element") + ")";
        }
    }
}
