package dgmtap.field;

import dgmtap.bytes.ByteRange;
import java.util.List;
import java.util.Optional;

/**
 * One node of a message's field tree: a named value, and the bytes that it was read from.
 *
 * @param name the name that filters and JSON use, in snake_case
 * @param range where the field lies, counted from the first byte of the frame
 * @param value the decoded value; groups and lists hold further fields
 * @param encoding how {@link FieldEdit} writes a new value
 */
public record Field(String name, ByteRange range, Value value, Encoding encoding) {
    /** Creates a field that cannot be edited. */
    public Field(String name, ByteRange range, Value value) {
        this(name, range, value, Encoding.NONE);
    }

    /**
     * Finds a field by its path, or returns empty if there is none.
     *
     * @param path names joined by dots, where a number picks an element of a list: {@code moves.0.x_offset}
     */
    public static Optional<Field> find(List<Field> fields, String path) {
        String[] steps = path.split("\\.", 2);
        Optional<Field> found = Character.isDigit(path.charAt(0))
                ? fields.stream().skip(Long.parseLong(steps[0])).findFirst()
                : fields.stream().filter(field -> field.name.equals(steps[0])).findFirst();
        return steps.length == 1 ? found : found.flatMap(field -> find(field.value.children(), steps[1]));
    }
}
