package dgmtap.ksy.parse;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The items of a repeated attribute or of an array literal. */
public final class ArrayValue {
    private final List<Field> items;

    ArrayValue(List<Field> items) {
        this.items = items;
    }

    public int size() {
        return items.size();
    }

    public @Nullable Object get(int index) {
        return items.get(index).value();
    }

    public Field field(int index) {
        return items.get(index);
    }
}
