package dgmtap.field;

import dgmtap.bytes.ByteRange;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One node of a message's field tree: a named value, and the bytes that it was read from.
 *
 * @param name the name that filters and JSON use, in snake_case
 * @param range where the field lies, counted from the first byte of the frame
 * @param value the decoded value; groups and lists hold further fields
 * @param encoding how {@link FieldEdit} writes a new value
 * @param mask for a bit field, its bits in the number that the whole range encodes; otherwise 0
 * @param measured for a size field, the bytes that it counts; null if it is none, or only its name says so
 * @param hiddenSizes size fields that belong to this one and are not in the tree, such as the length before a string
 */
public record Field(
        String name,
        ByteRange range,
        Value value,
        Encoding encoding,
        long mask,
        @Nullable ByteRange measured,
        List<Field> hiddenSizes) {
    /** Creates a field that has whole bytes. */
    public Field(String name, ByteRange range, Value value, Encoding encoding) {
        this(name, range, value, encoding, 0, null, List.of());
    }

    /** Creates a field that cannot be edited. */
    public Field(String name, ByteRange range, Value value) {
        this(name, range, value, Encoding.NONE);
    }

    /** Returns a copy that has only these adjacent bits of its range, which is at most 8 bytes long. */
    public Field masked(long bits) {
        return new Field(name, range, value, encoding, bits, measured, hiddenSizes);
    }

    /** Returns a copy whose number is adjusted when an edit changes the length of these bytes. */
    public Field measuring(ByteRange counted) {
        return new Field(name, range, value, encoding, mask, counted, hiddenSizes);
    }

    /** Returns a copy with size fields that the tree does not show, and that an edit must adjust all the same. */
    public Field sizedBy(List<Field> sizes) {
        return new Field(name, range, value, encoding, mask, measured, List.copyOf(sizes));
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
