package dgmtap.trace;

import com.google.gson.stream.JsonWriter;
import dgmtap.text.Sanitiser;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;

/** Builds JSON that is safe to print on a terminal. It escapes the C1 controls and bidi marks that Gson does not. */
public final class SafeJson {
    private SafeJson() {}

    /** Writes a part of a JSON document. */
    public interface Body {
        void write(JsonWriter json) throws IOException;
    }

    /**
     * Returns one JSON object.
     *
     * @param indent the indentation of each level; empty for a single line
     * @param members writes the keys and values, without the braces
     */
    public static String object(String indent, Body members) {
        StringWriter text = new StringWriter();
        try (JsonWriter json = new JsonWriter(text)) {
            json.setIndent(indent);
            members.write(json.beginObject());
            json.endObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return escape(text.toString());
    }

    private static String escape(String json) {
        StringBuilder safe = new StringBuilder();
        int copied = 0;
        for (int i = 0; i < json.length(); i++) {
            char c = json.charAt(i);
            if (c >= 0x7F && Sanitiser.isUnsafe(c) && !Character.isSurrogate(c)) {
                safe.append(json, copied, i).append(String.format("\\u%04x", (int) c));
                copied = i + 1;
            }
        }
        return copied == 0 ? json : safe.append(json, copied, json.length()).toString();
    }
}
