package dgmtap.ksy.dump;

import dgmtap.ksy.parse.Field;
import dgmtap.ksy.parse.Mismatch;
import dgmtap.ksy.parse.Struct;
import dgmtap.ksy.parse.Values;
import dgmtap.ksy.tree.EnumValue;
import dgmtap.ksy.tree.Expr;
import java.io.IOException;
import java.io.Writer;

/** Writes an indented tree, with each value's offset before it. */
final class TextTreeWriter implements TreeWriter {
    private static final int OFFSET_COLUMNS = 8;

    private final Writer out;
    private int depth = -1;

    TextTreeWriter(Writer out) {
        this.out = out;
    }

    @Override
    public void open(String name, Field field) throws IOException {
        if (depth >= 0) {
            line(name, field, field.value() instanceof Struct struct ? title(struct) : Values.show(field.value()));
        }
        depth++;
    }

    private static String title(Struct struct) {
        String name = struct.type().name();
        String type = name.substring(name.lastIndexOf(':') + 1);
        Expr toText = struct.type().toText();
        try {
            return toText == null ? type : type + " " + Values.show(struct.evaluate(toText));
        } catch (Mismatch mismatch) {
            return type + " (to-string fails: " + mismatch.getMessage() + ")";
        }
    }

    @Override
    public void close(Field field) {
        depth--;
    }

    @Override
    public void leaf(String name, Field field) throws IOException {
        Object value = field.value();
        boolean named = value instanceof EnumValue member && member.label() != null;
        line(
                name,
                field,
                Values.show(value) + (named && value instanceof EnumValue member ? " (" + member.number() + ")" : ""));
    }

    private void line(String name, Field field, String value) throws IOException {
        String offset = field.layout() != null || field.endBit() > 0 ? Integer.toString(field.start()) : "";
        out.write(" ".repeat(Math.max(0, OFFSET_COLUMNS - offset.length())) + offset + "  ".repeat(depth + 1) + name
                + ": " + value + "\n");
    }
}
