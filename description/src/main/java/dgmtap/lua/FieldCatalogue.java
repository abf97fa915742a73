package dgmtap.lua;

import dgmtap.described.keys.ProtocolKeys;
import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.Definition;
import dgmtap.ksy.tree.Layout;
import dgmtap.ksy.tree.StructType;
import dgmtap.ksy.yaml.Yaml;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Lists the fields to declare to Wireshark. All attributes with one id share a filter name, as in dgmtap's filters.
 * Wireshark allows a name only one type, so values of any further type get a suffix, as in {@code value.text}.
 */
final class FieldCatalogue {
    private static final String NUMBER = "number";
    private static final Map<String, String> WIRESHARK_TYPES = Map.of(
            Kinds.REAL,
            "double",
            Kinds.FLAG,
            "boolean",
            Kinds.TEXT,
            "string",
            Kinds.BYTES,
            "bytes",
            Kinds.GROUP,
            "none",
            "ipv4",
            "ipv4",
            "ipv6",
            "ipv6");

    private final ProtocolKeys keys;
    private final Kinds kinds;
    private final Map<String, Uses> byId = new LinkedHashMap<>();

    /** What the attributes with one id can hold. */
    private static final class Uses {
        /** By kind. A kind without a {@code doc} has the value null. */
        final Map<String, @Nullable String> docs = new LinkedHashMap<>();

        boolean hasNegative;
        boolean hasComputed;
        int unsignedBits;
        int signedBits;

        String integerType() {
            if (unsignedBits == Long.SIZE && !hasNegative) {
                return "uint64";
            } else if (hasComputed || signedBits > Integer.SIZE) {
                return "int64";
            } else if (hasNegative) {
                return unsignedBits >= Integer.SIZE ? "int64" : "int32";
            }
            return unsignedBits > Integer.SIZE ? "uint64" : "uint32";
        }
    }

    private record Owned(StructType owner, Attribute attribute) {}

    FieldCatalogue(ProtocolKeys keys, Kinds kinds) {
        this.keys = keys;
        this.kinds = kinds;
        for (StructType type : keys.description().types()) {
            for (Attribute attribute : type.attributes()) {
                if (!(attribute.definition() instanceof Definition.Parameter)
                        && !keys.of(type).hidden().contains(attribute.id())) {
                    add(type, attribute);
                }
            }
        }
    }

    /** A structure with {@code show} appears as the attribute that it shows, which may be such a structure too. */
    private void add(StructType type, Attribute attribute) {
        Uses uses = byId.computeIfAbsent(attribute.id(), any -> new Uses());
        String doc = attribute.yaml().get("doc") instanceof Yaml.Scalar scalar ? scalar.value() : null;
        Deque<Owned> pending = new ArrayDeque<>(List.of(new Owned(type, attribute)));
        Set<Integer> seenTypes = new HashSet<>();
        while (!pending.isEmpty()) {
            Owned next = pending.remove();
            boolean isAddress =
                    keys.of(next.owner()).addresses().contains(next.attribute().id());
            if (!(next.attribute().definition() instanceof Definition.Read read)) {
                String kind = kinds.of(next.attribute().type(), isAddress);
                uses.hasComputed |= !kind.equals(Kinds.ANY) && familyOf(kind).equals(NUMBER);
                addKind(uses, kind, doc);
                continue;
            }
            for (Layout layout : alternatives(read.layout())) {
                addKind(uses, kinds.of(layout, isAddress), doc);
                addWidth(uses, layout);
                if (layout instanceof Layout.Nested nested && seenTypes.add(nested.type())) {
                    StructType inner = keys.description().type(nested.type());
                    Stream.ofNullable(keys.of(inner).show()).forEach(shown -> pending.add(new Owned(inner, shown)));
                }
            }
        }
    }

    private static List<Layout> alternatives(Layout layout) {
        return layout instanceof Layout.Switch choice
                ? Stream.concat(choice.cases().stream().map(Layout.Case::layout), Stream.ofNullable(choice.otherwise()))
                        .toList()
                : List.of(layout);
    }

    private static void addKind(Uses uses, String kind, @Nullable String doc) {
        if (kind.equals(Kinds.ADDRESS)) {
            List.of("ipv4", "ipv6", Kinds.BYTES).forEach(each -> uses.docs.putIfAbsent(each, doc));
        } else if (!kind.equals(Kinds.ANY)) {
            uses.docs.putIfAbsent(kind, doc);
        }
    }

    private static void addWidth(Uses uses, Layout layout) {
        if (layout instanceof Layout.Int number && number.signed()) {
            uses.hasNegative = true;
            uses.signedBits = Math.max(uses.signedBits, number.width() * Byte.SIZE);
        } else if (layout instanceof Layout.Int number) {
            uses.unsignedBits = Math.max(uses.unsignedBits, number.width() * Byte.SIZE);
        } else if (layout instanceof Layout.Bits bits) {
            uses.unsignedBits = Math.max(uses.unsignedBits, bits.count());
        }
    }

    /** Integers and enums are one family, since Wireshark gives them one type. */
    private static String familyOf(String kind) {
        return WIRESHARK_TYPES.containsKey(kind) || kind.equals(Kinds.ADDRESS) ? kind : NUMBER;
    }

    /** Returns the list that {@code details.lua} declares. */
    String table() {
        List<String> entries = new ArrayList<>();
        byId.forEach((id, uses) -> {
            String plainFamily = uses.docs.keySet().stream()
                    .filter(kind -> !kind.equals(Kinds.GROUP))
                    .findFirst()
                    .map(FieldCatalogue::familyOf)
                    .orElse(Kinds.GROUP);
            uses.docs.forEach((kind, doc) -> entries.add(new Lua.Table()
                    .put("id", Lua.string(id))
                    .put("kind", Lua.string(kind))
                    .put("filter", Lua.string(familyOf(kind).equals(plainFamily) ? id : id + "." + familyOf(kind)))
                    .put("type", Lua.string(WIRESHARK_TYPES.getOrDefault(kind, uses.integerType())))
                    .put("doc", doc == null || doc.isBlank() ? null : Lua.label(doc))
                    .toString()));
        });
        return Lua.list(entries.stream());
    }
}
