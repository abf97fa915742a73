package dgmtap.ksy.tree;

import java.util.Map;

/** An enum, with its members by their numbers. */
public record EnumType(String name, Map<Number, EnumValue> members) implements ValueType {
    /** Returns the member with this number, or else a value without a label. */
    public EnumValue valueOf(Number number) {
        EnumValue member = members.get(number);
        return member != null ? member : new EnumValue(name, number, null);
    }

    @Override
    public String toString() {
        return "the enum " + name;
    }
}
