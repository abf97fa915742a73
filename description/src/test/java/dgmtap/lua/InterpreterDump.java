package dgmtap.lua;

import dgmtap.bytes.Bytes;
import dgmtap.ksy.parse.ArrayValue;
import dgmtap.ksy.parse.ByteStream;
import dgmtap.ksy.parse.Field;
import dgmtap.ksy.parse.Limits;
import dgmtap.ksy.parse.Mismatch;
import dgmtap.ksy.parse.Parser;
import dgmtap.ksy.parse.Struct;
import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.Definition;
import dgmtap.ksy.tree.Description;
import dgmtap.ksy.tree.EnumValue;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;

/** Lists each value that the Java interpreter reads, with its range in bits, as dump.lua does. */
final class InterpreterDump {
    private static final int MAX_DEPTH = 8;

    private final List<String> lines = new ArrayList<>();

    static List<String> of(String name, Description description, Bytes data) {
        Parser parser = new Parser(description, description.root(), List.of(), Limits.MESSAGE, false);
        if (parser.parse(data, false) != null) {
            return List.of(name + " fails");
        }
        InterpreterDump dump = new InterpreterDump();
        dump.addStructure(name, parser.root(), 0);
        return dump.lines;
    }

    private void addStructure(String path, Struct struct, int depth) {
        for (Attribute attribute : struct.type().attributes()) {
            try {
                if (!(attribute.definition() instanceof Definition.Parameter)) {
                    addField(path + "." + attribute.id(), struct.field(attribute.slot()), depth);
                }
            } catch (Mismatch e) {
                lines.add(path + "." + attribute.id() + " fails");
            }
        }
    }

    private void addField(String path, Field field, int depth) {
        if (field.value() instanceof ArrayValue array) {
            for (int i = 0; i < array.size(); i++) {
                addField(path + "." + i, array.field(i), depth);
            }
        } else if (field.value() instanceof Struct struct) {
            if (field.layout() != null && depth < MAX_DEPTH) {
                addStructure(path, struct, depth + 1);
            }
        } else if (!(field.value() instanceof ByteStream)) {
            String range = field.layout() == null ? "" : " " + field.startBit() + "-" + field.endBit();
            lines.add(path + " " + spell(field.value()) + range);
        }
    }

    private static String spell(Object value) {
        if (value instanceof String text) {
            return "x" + HexFormat.of().formatHex(text.getBytes(StandardCharsets.UTF_8));
        } else if (value instanceof Bytes bytes) {
            return "x" + HexFormat.of().formatHex(bytes.toArray());
        } else if (value instanceof EnumValue member) {
            return member.number().toString();
        } else if (!(value instanceof Double)) {
            return value == null ? "nil" : value.toString();
        }
        Double real = (Double) value;
        if (real % 1 == 0 && Math.abs(real) < 0x1p53) {
            return Long.toString(real.longValue());
        }
        if (!Double.isFinite(real)) {
            return real.isNaN() ? "nan" : "inf";
        }
        // C rounds a tie to the even digit.
        return String.format(
                Locale.ROOT, "%.12e", new BigDecimal(real).round(new MathContext(13, RoundingMode.HALF_EVEN)));
    }
}
