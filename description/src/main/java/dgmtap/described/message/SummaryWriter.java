package dgmtap.described.message;

import dgmtap.described.keys.Formula;
import dgmtap.described.keys.ProtocolKeys;
import dgmtap.described.keys.Template;
import dgmtap.described.keys.TypeKeys;
import dgmtap.field.Value;
import dgmtap.ksy.parse.ArrayValue;
import dgmtap.ksy.parse.Field;
import dgmtap.ksy.parse.Struct;
import dgmtap.ksy.tree.Attribute;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes one line about a message, by the templates of its types. It is safe to print on a terminal. */
final class SummaryWriter {
    private static final int MAX_LINE_CHARS = 240;
    private static final int MAX_TEXT_CHARS = 120;
    private static final int MAX_HEX_BYTES = 8;
    /** Bounds the work, since a template may name its own structure, and many values may give no text. */
    private static final int MAX_VALUES = 500;

    private final ProtocolKeys keys;
    private final StringBuilder line = new StringBuilder();
    private int valueCount;

    SummaryWriter(ProtocolKeys keys) {
        this.keys = keys;
    }

    String write(Struct root) {
        addStructure(root);
        return finish();
    }

    String write(Template template, Struct scope) {
        addTemplate(template, scope);
        return finish();
    }

    private String finish() {
        return isFull() ? cut(line.toString(), MAX_LINE_CHARS) + "…" : line.toString();
    }

    private boolean isFull() {
        return line.length() > MAX_LINE_CHARS || valueCount > MAX_VALUES;
    }

    private void addStructure(Struct struct) {
        TypeKeys typeKeys = keys.of(struct.type());
        if (typeKeys.summary() != null) {
            addTemplate(typeKeys.summary(), struct);
        } else if (typeKeys.show() != null) {
            addMember(struct, typeKeys.show());
        } else {
            addFields(struct, typeKeys);
        }
    }

    /** Without a template: the fields by name, but for the message's type, constants and sizes. */
    private void addFields(Struct struct, TypeKeys typeKeys) {
        String typeField = typeKeys.type() == null ? null : typeKeys.type().ownMember();
        SizeFields sizes = new SizeFields(keys, List.of(struct), 0);
        int start = line.length();
        for (Attribute attribute : struct.type().seq()) {
            Field field = Structures.fieldOf(struct, attribute);
            if (field != null
                    && !attribute.id().equals(typeField)
                    && !attribute.yaml().has("contents")
                    && !typeKeys.hidden().contains(attribute.id())
                    && sizes.measuredBy(struct, attribute) == null) {
                boolean isGroup = field.value() instanceof Struct inner
                        && keys.of(inner.type()).show() == null;
                String prefix = (line.length() > start ? " " : "") + (isGroup ? "" : attribute.id() + "=");
                if (field.value() instanceof ArrayValue) {
                    addAfter(prefix + "[", () -> addMember(struct, attribute), "]");
                } else {
                    addAfter(prefix, () -> addMember(struct, attribute));
                }
            }
        }
    }

    private void addTemplate(Template template, Struct scope) {
        int start = line.length();
        for (List<Template.Part> word : template.words()) {
            addAfter(line.length() > start ? " " : "", () -> addWord(word, scope));
        }
    }

    private void addWord(List<Template.Part> word, Struct scope) {
        int start = line.length();
        boolean hasPlaceholder = false;
        boolean hasValue = false;
        for (Template.Part part : word) {
            if (part instanceof Template.Placeholder placeholder) {
                int before = line.length();
                addPlaceholder(placeholder, scope);
                hasPlaceholder = true;
                hasValue |= line.length() > before;
            } else {
                line.append(((Template.Literal) part).text());
            }
        }
        if (hasPlaceholder && !hasValue) {
            line.setLength(start);
        }
    }

    private void addPlaceholder(Template.Placeholder placeholder, Struct scope) {
        Formula condition = placeholder.condition();
        if (condition == null || Boolean.TRUE.equals(Structures.valueOf(scope, condition.expr()))) {
            String id = placeholder.value().ownMember();
            Attribute attribute = id == null ? null : scope.type().attribute(id);
            if (attribute != null) {
                addMember(scope, attribute);
            } else {
                addValue(Structures.valueOf(scope, placeholder.value().expr()), null, false);
            }
        }
    }

    private void addMember(Struct struct, Attribute attribute) {
        Field field = Structures.fieldOf(struct, attribute);
        if (field != null) {
            addValue(field.value(), field, keys.of(struct.type()).addresses().contains(attribute.id()));
        }
    }

    private void addValue(@Nullable Object value, @Nullable Field field, boolean isAddress) {
        if (isFull()) {
            return;
        }
        valueCount++;
        if (value instanceof Struct struct) {
            addStructure(struct);
        } else if (value instanceof ArrayValue array) {
            int start = line.length();
            for (int i = 0; i < array.size() && !isFull(); i++) {
                Field item = array.field(i);
                boolean isGroup = item.value() instanceof Struct inner
                        && keys.of(inner.type()).show() == null;
                addAfter(
                        line.length() == start ? "" : isGroup ? ", " : " ",
                        () -> addValue(item.value(), item, isAddress));
            }
        } else {
            line.append(spell(ScalarFields.valueOf(value, isAddress), field));
        }
    }

    /** Adds a prefix and what follows it, or nothing if nothing follows. */
    private void addAfter(String prefix, Runnable rest) {
        addAfter(prefix, rest, "");
    }

    private void addAfter(String prefix, Runnable rest, String suffix) {
        int start = line.length();
        line.append(prefix);
        rest.run();
        if (line.length() == start + prefix.length()) {
            line.setLength(start);
        } else {
            line.append(suffix);
        }
    }

    private static String spell(@Nullable Value value, @Nullable Field field) {
        if (value instanceof Value.Numeric numeric && numeric.label() != null) {
            return numeric.label();
        } else if (value instanceof Value.Blob blob) {
            int size = blob.bytes().size();
            String start = blob.bytes().first(MAX_TEXT_CHARS).latin1();
            if (size > MAX_HEX_BYTES && start.chars().allMatch(c -> c >= ' ' && c <= '~')) {
                return Sanitiser.quote(size > start.length() ? start + "…" : start);
            }
            return size <= MAX_HEX_BYTES ? blob.bytes().hex() : "(" + Words.count(size, "byte") + ")";
        } else if (value instanceof Value.Text text) {
            String shown = cut(text.text(), MAX_TEXT_CHARS);
            if (field != null && field.layout() != null && (shown.indexOf('\uFFFD') >= 0 || shown.indexOf(0) >= 0)) {
                return "(" + Words.count(field.end() - field.start(), "byte") + ")";
            } else if (shown.length() < text.text().length()) {
                return Sanitiser.quote(shown + "…");
            }
            return shown.indexOf(' ') >= 0 ? Sanitiser.quote(shown) : Sanitiser.clean(shown);
        }
        return value == null ? "" : value.display();
    }

    private static String cut(String text, int charCount) {
        return text.length() <= charCount
                ? text
                : text.substring(0, Character.isLowSurrogate(text.charAt(charCount)) ? charCount - 1 : charCount);
    }
}
