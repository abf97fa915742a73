package dgmtap.ksy.dump;

import com.google.gson.stream.JsonWriter;
import dgmtap.bytes.Bytes;
import dgmtap.ksy.parse.ByteStream;
import dgmtap.ksy.parse.Field;
import dgmtap.ksy.parse.Struct;
import dgmtap.ksy.tree.EnumValue;
import dgmtap.text.Sanitiser;
import java.io.IOException;
import java.io.Writer;
import java.util.Objects;

/** Writes one JSON object. */
final class JsonTreeWriter implements TreeWriter {
    private static final int CHUNK = 4096;

    private final Writer out;
    private final JsonWriter json;

    JsonTreeWriter(Writer out) {
        this.out = out;
        this.json = new JsonWriter(out);
        json.setIndent("  ");
    }

    private void name(String name) throws IOException {
        if (!name.isEmpty() && !name.startsWith("[")) {
            json.name(name);
        }
    }

    @Override
    public void open(String name, Field field) throws IOException {
        name(name);
        if (field.value() instanceof Struct) {
            json.beginObject();
        } else {
            json.beginArray();
        }
    }

    @Override
    public void close(Field field) throws IOException {
        if (field.value() instanceof Struct) {
            json.endObject();
        } else {
            json.endArray();
        }
    }

    @Override
    public void leaf(String name, Field field) throws IOException {
        name(name);
        Object value = field.value() instanceof EnumValue member
                ? Objects.requireNonNullElse(member.label(), member.number())
                : field.value();
        if (value instanceof Bytes bytes) {
            hex(bytes);
        } else if (value instanceof Boolean flag) {
            json.value(flag);
        } else if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
            json.value(number);
        } else if (value instanceof ByteStream stream) {
            json.beginObject()
                    .name("size")
                    .value(stream.available())
                    .name("pos")
                    .value(stream.position())
                    .endObject();
        } else if (value != null) {
            string(value.toString());
        } else {
            json.nullValue();
        }
    }

    /** Writes in pieces, since the bytes may be most of the heap. */
    private void hex(Bytes bytes) throws IOException {
        json.jsonValue("\"");
        for (int at = 0; at < bytes.size(); at += CHUNK) {
            out.write(bytes.slice(at, Math.min(bytes.size(), at + CHUNK)).hex());
        }
        out.write('"');
    }

    /** Escapes all that a terminal could act on, which is more than JSON demands. */
    private void string(String text) throws IOException {
        json.jsonValue("\"");
        for (int at = 0; at < text.length(); ) {
            int next = text.codePointAt(at);
            if (Sanitiser.isUnsafe(next)) {
                out.write("\\u" + Integer.toHexString(0x10000 | next).substring(1));
            } else if (next == '"' || next == '\\') {
                out.write("\\" + (char) next);
            } else {
                out.write(text, at, Character.charCount(next));
            }
            at += Character.charCount(next);
        }
        out.write('"');
    }
}
