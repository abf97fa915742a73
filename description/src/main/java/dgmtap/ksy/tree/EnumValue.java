package dgmtap.ksy.tree;

import org.jspecify.annotations.Nullable;

/** A value of an enum. It has no label if its number is no member. */
public record EnumValue(
        String enumName, Number number, @Nullable String label) {
    @Override
    public String toString() {
        return label != null ? label : number.toString();
    }
}
