package dgmtap.replay;

import dgmtap.field.Field;
import dgmtap.field.Value;
import java.util.List;
import java.util.function.BiFunction;

/** Lets a {@link Mapping} change the values in a field tree. */
public final class FieldValues {
    private FieldValues() {}

    /** Returns a copy of the tree. {@code change} takes the name and the value of each field without children. */
    public static List<Field> replace(List<Field> fields, BiFunction<String, Value, Value> change) {
        return fields.stream()
                .map(field -> new Field(field.name(), field.range(), replace(field, change), field.encoding()))
                .toList();
    }

    private static Value replace(Field field, BiFunction<String, Value, Value> change) {
        Value value = field.value();
        if (value instanceof Value.Group) {
            return new Value.Group(replace(value.children(), change));
        }
        return value instanceof Value.Repeat
                ? new Value.Repeat(replace(value.children(), change))
                : change.apply(field.name(), value);
    }
}
