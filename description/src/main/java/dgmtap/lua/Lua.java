package dgmtap.lua;

import dgmtap.bytes.Bytes;
import dgmtap.text.Sanitiser;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes Lua's literals. All text from a description goes through here, and so can never become code. */
final class Lua {
    private static final int MAX_ONE_LINE_CHARS = 100;

    private Lua() {}

    static String string(String text) {
        return string(Bytes.wrap(text.getBytes(StandardCharsets.UTF_8)));
    }

    /** Returns a literal of printable ASCII. */
    static String string(Bytes bytes) {
        StringBuilder literal = new StringBuilder("\"");
        for (int i = 0; i < bytes.size(); i++) {
            int each = bytes.u8(i);
            boolean isPlain = each >= ' ' && each <= '~' && each != '"' && each != '\\';
            literal.append(isPlain ? Character.toString(each) : String.format(Locale.ROOT, "\\%03d", each));
        }
        return literal.append('"').toString();
    }

    /** Returns a string for Wireshark to show, which is one line without control characters. */
    static String label(String text) {
        return string(Sanitiser.clean(text.strip().replaceAll("\\s+", " ")));
    }

    /** Returns a table of these entries, on one line if that is short. */
    static String list(Stream<String> entries) {
        List<String> all = entries.toList();
        String line = String.join(", ", all);
        if (all.isEmpty()) {
            return "{}";
        } else if (line.length() <= MAX_ONE_LINE_CHARS && line.indexOf('\n') < 0) {
            return "{ " + line + " }";
        }
        return "{\n" + (String.join(",\n", all) + ",").indent(2) + "}";
    }

    /** A table with named entries. The names are the translator's own, and the values are Lua. */
    static final class Table {
        private final List<String> entries = new ArrayList<>();

        /** Adds nothing if the value is null. */
        Table put(String name, @Nullable Object value) {
            if (value != null) {
                entries.add(name + " = " + value);
            }
            return this;
        }

        /** Adds nothing if the flag is false. */
        Table flag(String name, boolean isSet) {
            return put(name, isSet ? "true" : null);
        }

        @Override
        public String toString() {
            return list(entries.stream());
        }
    }
}
