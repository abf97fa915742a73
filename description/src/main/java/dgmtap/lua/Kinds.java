package dgmtap.lua;

import dgmtap.ksy.tree.EnumType;
import dgmtap.ksy.tree.EnumValue;
import dgmtap.ksy.tree.Integers;
import dgmtap.ksy.tree.Layout;
import dgmtap.ksy.tree.ValueType;
import dgmtap.ksy.tree.ValueType.Simple;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Names the kinds of values. Lua cannot tell text from bytes, or an enum from a number, so each value that is shown
 * comes with its kind. Each enum is a kind of its own.
 */
final class Kinds {
    static final String INTEGER = "integer";
    static final String REAL = "real";
    static final String FLAG = "flag";
    static final String TEXT = "text";
    static final String BYTES = "bytes";
    static final String ADDRESS = "address";
    static final String GROUP = "group";
    static final String ANY = "any";

    private final Map<EnumType, String> enums = new LinkedHashMap<>();

    /** An array has the kind of its items. */
    String of(ValueType type, boolean isAddress) {
        if (type instanceof ValueType.ArrayOf array) {
            return of(array.element(), isAddress);
        } else if (type instanceof EnumType enumType) {
            return enums.computeIfAbsent(enumType, any -> "enum" + (enums.size() + 1));
        }
        return switch (type instanceof Simple simple ? simple : Simple.ANY_STRUCT) {
            case INTEGER -> INTEGER;
            case FLOAT -> REAL;
            case BOOLEAN -> FLAG;
            case STRING -> TEXT;
            case BYTES -> isAddress ? ADDRESS : BYTES;
            case STREAM, ANY_STRUCT, ANY -> ANY;
        };
    }

    /** The layout must not be a switch. */
    String of(Layout layout, boolean isAddress) {
        if (layout instanceof Layout.Int number) {
            return ofNumber(number.enumType());
        } else if (layout instanceof Layout.Bits bits) {
            return bits.count() == 1 && bits.enumType() == null ? FLAG : ofNumber(bits.enumType());
        } else if (layout instanceof Layout.Raw) {
            return of(Simple.BYTES, isAddress);
        }
        return layout instanceof Layout.Real ? REAL : layout instanceof Layout.Text ? TEXT : GROUP;
    }

    private String ofNumber(@Nullable EnumType enumType) {
        return enumType == null ? INTEGER : of(enumType, false);
    }

    /** Returns the labels of each enum that was asked about, as a Lua table. */
    String enumTable() {
        Lua.Table table = new Lua.Table();
        enums.forEach((type, kind) -> table.put(
                kind,
                Lua.list(type.members().values().stream()
                        .sorted(Comparator.comparing(member -> Integers.widen(member.number())))
                        .map(member -> "[" + key(member) + "] = " + Lua.label(member.toString())))));
        return table.toString();
    }

    private static String key(EnumValue member) {
        String digits = member.number().toString();
        return ExpressionTranslator.isExactInLua(member.number()) ? digits : Lua.string(digits);
    }
}
