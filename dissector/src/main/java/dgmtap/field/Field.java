package dgmtap.field;

import dgmtap.bytes.ByteRange;
import java.util.List;
import java.util.Optional;

/** A named value, and the bytes of the frame that it was read from. */
public record Field(String name, ByteRange range, Value value, Encoding encoding) {
    /** One that cannot be edited. */
    public Field(String name, ByteRange range, Value value) {
        this(name, range, value, Encoding.NONE);
    }

    /** The field at a dotted path, where a number picks an element: {@code moves.0.x_offset}. */
    public static Optional<Field> find(List<Field> fields, String path) {
        String[] steps = path.split("\\.", 2);
        Optional<Field> found = Character.isDigit(path.charAt(0))
                ? fields.stream().skip(Long.parseLong(steps[0])).findFirst()
                : fields.stream().filter(field -> field.name.equals(steps[0])).findFirst();
        return steps.length == 1 ? found : found.flatMap(field -> find(field.value.children(), steps[1]));
    }
}
