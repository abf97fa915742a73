package dgmtap.field;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Changes one field of a frame, and keeps the frame well formed. */
public final class FieldEdit {
    private FieldEdit() {}

    /**
     * Returns a copy of the frame in which one field has a new value.
     *
     * <p>If the field's length changes, the size fields that cover it are adjusted. Those are the fields that
     * are {@linkplain Field#measuring measuring} it. If the tree has no such fields, names decide: at each level of the
     * path, {@code size} and the field named after that step, such as {@code text_size} or {@code len_text}.
     *
     * @param fields the frame's field tree
     * @param path the field to change, as {@link Field#find} takes it
     * @param typed the new value, in the form that {@link Encoding#spell} gives
     * @throws IllegalArgumentException if the value does not suit the field; the message gives the reason
     * @throws java.util.NoSuchElementException if there is no such field
     */
    public static Bytes apply(Bytes frame, List<Field> fields, String path, String typed) {
        Field target = Field.find(fields, path).orElseThrow();
        Map<Field, Bytes> changes = new HashMap<>();
        changes.put(target, encode(frame, target, typed));
        if (changes.get(target).size() != target.range().byteCount()) {
            for (Field size : sizesOf(target, fields, path)) {
                changes.put(size, resized(frame, size, growthWithin(size, changes)));
            }
        }
        // From the end, so that a change of length does not move the ranges that are still to be replaced.
        List<Field> changed = new ArrayList<>(changes.keySet());
        changed.sort(Comparator.comparingInt((Field field) -> field.range().start())
                .thenComparingInt(field -> field.range().end())
                .reversed());
        Bytes edited = frame;
        for (Field field : changed) {
            edited = edited.replacing(field.range(), requireNonNull(changes.get(field)));
        }
        return edited;
    }

    /** Returns the size fields that cover the target, the innermost first. */
    private static List<Field> sizesOf(Field target, List<Field> fields, String path) {
        List<Field> stated = new ArrayList<>();
        collectMeasuring(fields, stated);
        if (!stated.isEmpty()) {
            return stated.stream()
                    .filter(size -> covers(size, target) && isAdjustable(size, target))
                    .sorted(Comparator.comparingInt(
                            size -> requireNonNull(size.measured()).byteCount()))
                    .toList();
        }
        List<Field> named = new ArrayList<>();
        List<Field> level = fields;
        for (String step : path.split("\\.", -1)) {
            Field next = Field.find(level, step).orElseThrow();
            List<Field> here = new ArrayList<>();
            for (Field sibling : level) {
                // The size of a list counts its elements.
                boolean measuresStep = !(next.value() instanceof Value.Repeat)
                        && (sibling.name().equals(next.name() + "_size")
                                || sibling.name().equals("len_" + next.name()));
                if ((measuresStep || sibling.name().equals("size")) && isAdjustable(sibling, target)) {
                    here.add(measuresStep ? 0 : here.size(), sibling);
                }
            }
            named.addAll(0, here);
            level = next.value().children();
        }
        return named;
    }

    private static void collectMeasuring(List<Field> fields, List<Field> found) {
        for (Field field : fields) {
            if (field.measured() != null) {
                found.add(field);
            }
            found.addAll(field.hiddenSizes());
            collectMeasuring(field.value().children(), found);
        }
    }

    private static boolean isAdjustable(Field size, Field target) {
        return size.value() instanceof Value.Numeric && !size.range().equals(target.range());
    }

    /** Whether a size field counts the bytes of another field. One that is only named as a size counts all. */
    private static boolean covers(Field size, Field other) {
        ByteRange measured = size.measured();
        return measured == null
                || (measured.start() <= other.range().start() && other.range().end() <= measured.end());
    }

    /** An inner size that is a varint may itself have grown. */
    private static int growthWithin(Field size, Map<Field, Bytes> changes) {
        return changes.entrySet().stream()
                .filter(change -> covers(size, change.getKey()))
                .mapToInt(change ->
                        change.getValue().size() - change.getKey().range().byteCount())
                .sum();
    }

    private static Bytes encode(Bytes frame, Field field, String typed) {
        return field.mask() == 0 || field.encoding() == Encoding.NONE
                ? field.encoding().encode(typed, field.range().byteCount())
                : field.encoding().encodeBits(typed, frame.slice(field.range()), field.mask());
    }

    private static Bytes resized(Bytes frame, Field size, int growth) {
        if (size.encoding() == Encoding.NONE) {
            throw new IllegalArgumentException("its length must stay, because " + size.name() + " cannot be changed");
        }
        long number = ((Value.Numeric) size.value()).number() + growth;
        try {
            return encode(frame, size, Long.toString(number));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("it is too long: " + size.name() + " would be " + number, e);
        }
    }
}
