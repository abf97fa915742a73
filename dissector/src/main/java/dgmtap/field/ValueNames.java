package dgmtap.field;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An immutable table between the numeric codes on the wire and the enum constants that name them. */
public final class ValueNames<E extends Enum<E>> {
    private final SortedMap<Integer, E> byCode = new TreeMap<>();

    private ValueNames(Map<Integer, E> byCode) {
        this.byCode.putAll(byCode);
    }

    /** Returns a table that numbers the constants from 0, in the order given. */
    public static <E extends Enum<E>> ValueNames<E> counting(List<E> constants) {
        return new ValueNames<>(
                IntStream.range(0, constants.size()).boxed().collect(Collectors.toMap(i -> i, constants::get)));
    }

    /** Returns a table that numbers all constants of the enum from 0, in the order of their declaration. */
    public static <E extends Enum<E>> ValueNames<E> counting(Class<E> type) {
        return counting(List.of(type.getEnumConstants()));
    }

    /** Returns a copy in which {@code code} stands for {@code constant}. */
    public ValueNames<E> with(int code, E constant) {
        ValueNames<E> more = new ValueNames<>(byCode);
        more.byCode.put(code, constant);
        return more;
    }

    /** Returns the constant with this code, or null if there is none. */
    public @Nullable E named(int code) {
        return byCode.get(code);
    }

    /** Whether the constant has a code in this table. */
    public boolean has(E constant) {
        return byCode.containsValue(constant);
    }

    /**
     * Returns the lowest code of the constant.
     *
     * @throws IllegalArgumentException if it has none
     */
    public int code(E constant) {
        for (Map.Entry<Integer, E> entry : byCode.entrySet()) {
            if (entry.getValue() == constant) {
                return entry.getKey();
            }
        }
        throw new IllegalArgumentException(constant + " has no code here; there are " + this);
    }

    /** Lists the table for error messages, as in {@code 0 OK, 1 FULL}. */
    @Override
    public String toString() {
        return byCode.entrySet().stream()
                .map(entry -> entry.getKey() + " " + entry.getValue())
                .collect(Collectors.joining(", "));
    }
}
