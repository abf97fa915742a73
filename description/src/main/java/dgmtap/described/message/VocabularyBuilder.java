package dgmtap.described.message;

import dgmtap.described.keys.ProtocolKeys;
import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.Definition;
import dgmtap.ksy.tree.EnumType;
import dgmtap.ksy.tree.Layout;
import dgmtap.ksy.tree.StructType;
import dgmtap.ksy.tree.ValueType;
import dgmtap.protocol.Vocabulary;
import dgmtap.protocol.Vocabulary.Kind;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Collects the names that the field trees of a description can have, with their kinds and labels. */
final class VocabularyBuilder {
    private final ProtocolKeys keys;
    private final Map<String, Kind> kinds = new TreeMap<>();
    private final Map<String, Set<String>> labels = new TreeMap<>();
    /** The fields whose {@code show} has been followed, since a type may be shown as a field of its own type. */
    private final Set<String> followed = new HashSet<>();

    VocabularyBuilder(ProtocolKeys keys) {
        this.keys = keys;
    }

    Vocabulary build(Set<String> messageTypes) {
        Vocabulary common = Vocabulary.ofTypes(messageTypes.toArray(String[]::new));
        for (StructType type : keys.description().types()) {
            for (Attribute attribute : type.attributes()) {
                if (!(attribute.definition() instanceof Definition.Parameter)
                        && !keys.of(type).hidden().contains(attribute.id())) {
                    addAttribute(attribute.id(), type, attribute);
                }
            }
        }
        common.fields().forEach(kinds::putIfAbsent);
        common.valueNames().forEach((name, names) -> labelsOf(name).addAll(names));
        return new Vocabulary(kinds, labels);
    }

    private void addAttribute(String name, StructType owner, Attribute attribute) {
        if (keys.of(owner).addresses().contains(attribute.id())) {
            add(name, Kind.TEXT);
        } else if (attribute.definition() instanceof Definition.Read read
                && read.layout() instanceof Layout.Switch choice) {
            choice.cases().forEach(each -> addType(name, typeOf(each.layout())));
            if (choice.otherwise() != null) {
                addType(name, typeOf(choice.otherwise()));
            }
        } else {
            addType(name, attribute.type());
        }
    }

    private static ValueType typeOf(Layout layout) {
        if (layout instanceof Layout.Nested nested) {
            return new ValueType.StructOf(nested.type(), "");
        } else if (layout instanceof Layout.Int number) {
            return number.enumType() != null ? number.enumType() : ValueType.Simple.INTEGER;
        } else if (layout instanceof Layout.Raw) {
            return ValueType.Simple.BYTES;
        }
        return layout instanceof Layout.Text ? ValueType.Simple.STRING : ValueType.Simple.ANY;
    }

    private void addType(String name, ValueType type) {
        if (type instanceof ValueType.ArrayOf array) {
            // The items of a list have its name.
            addType(name, array.element());
        } else if (type instanceof ValueType.StructOf struct) {
            StructType inner = keys.description().type(struct.index());
            Attribute shown = keys.of(inner).show();
            if (shown == null) {
                add(name, Kind.GROUP);
            } else if (followed.add(name + " " + inner.index())) {
                addAttribute(name, inner, shown);
            }
        } else if (type instanceof EnumType enumType) {
            add(name, Kind.NUMBER);
            enumType.members()
                    .values()
                    .forEach(member -> labelsOf(name).add(member.toString().toUpperCase(Locale.ROOT)));
        } else {
            add(
                    name,
                    switch ((ValueType.Simple) type) {
                        case INTEGER, FLOAT -> Kind.NUMBER;
                        case BOOLEAN -> Kind.FLAG;
                        case STRING -> Kind.TEXT;
                        case BYTES -> Kind.BYTES;
                        case STREAM, ANY_STRUCT -> Kind.GROUP;
                        case ANY -> Kind.MIXED;
                    });
        }
    }

    private void add(String name, Kind kind) {
        kinds.merge(name, kind, (old, other) -> old == other ? old : Kind.MIXED);
    }

    private Set<String> labelsOf(String name) {
        return labels.computeIfAbsent(name, any -> new TreeSet<>());
    }
}
