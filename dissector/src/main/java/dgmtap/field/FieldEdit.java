package dgmtap.field;

import dgmtap.bytes.Bytes;
import java.util.List;

/** Changes one field of a frame, and keeps the frame well formed. */
public final class FieldEdit {
    private FieldEdit() {}

    /**
     * Returns a copy of the frame in which one field has a new value.
     *
     * <p>If the field's length changes, the size fields that cover it are adjusted. At each level of the path, those
     * are the field named {@code size} and the field named after that step, such as {@code text_size} for {@code text}.
     *
     * @param fields the frame's field tree
     * @param path the field to change, as {@link Field#find} takes it
     * @param typed the new value, in the form that {@link Encoding#spell} gives
     * @throws IllegalArgumentException if the value does not suit the field; the message gives the reason
     * @throws java.util.NoSuchElementException if there is no such field
     */
    public static Bytes apply(Bytes frame, List<Field> fields, String path, String typed) {
        Field target = Field.find(fields, path).orElseThrow();
        Bytes replacement = target.encoding().encode(typed, target.range().byteCount());
        int growth = replacement.size() - target.range().byteCount();
        Bytes edited = frame;
        List<Field> level = fields;
        for (String step : growth == 0 ? new String[0] : path.split("\\.", -1)) {
            Field next = Field.find(level, step).orElseThrow();
            for (Field sibling : level) {
                // The size of a list counts its elements.
                boolean measuresStep =
                        sibling.name().equals(next.name() + "_size") && !(next.value() instanceof Value.Repeat);
                if ((measuresStep || sibling.name().equals("size")) && sibling.value() instanceof Value.Numeric size) {
                    edited = edited.replacing(sibling.range(), resized(sibling, size.number() + growth));
                }
            }
            level = next.value().children();
        }
        return edited.replacing(target.range(), replacement);
    }

    private static Bytes resized(Field size, long number) {
        try {
            return size.encoding().encode(Long.toString(number), size.range().byteCount());
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("it is too long: " + size.name() + " would be " + number, e);
        }
    }
}
