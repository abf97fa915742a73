package dgmtap.field;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table between the codes on the wire and the constants that name them. */
public final class ValueNames<E extends Enum<E>> {
    private final SortedMap<Integer, E> byCode = new TreeMap<>();

    private ValueNames(Map<Integer, E> byCode) {
        this.byCode.putAll(byCode);
    }

    /** Codes count from 0, in the order given. */
    public static <E extends Enum<E>> ValueNames<E> counting(List<E> constants) {
        return new ValueNames<>(
                IntStream.range(0, constants.size()).boxed().collect(Collectors.toMap(i -> i, constants::get)));
    }

    public static <E extends Enum<E>> ValueNames<E> counting(Class<E> type) {
        return counting(List.of(type.getEnumConstants()));
    }

    public ValueNames<E> with(int code, E constant) {
        ValueNames<E> more = new ValueNames<>(byCode);
        more.byCode.put(code, constant);
        return more;
    }

    public @Nullable E named(int code) {
        return byCode.get(code);
    }

    public boolean has(E constant) {
        return byCode.containsValue(constant);
    }

    public int code(E constant) {
        for (Map.Entry<Integer, E> entry : byCode.entrySet()) {
            if (entry.getValue() == constant) {
                return entry.getKey();
            }
        }
        throw new IllegalArgumentException(constant + " has no code here; there are " + this);
    }

    @Override
    public String toString() {
        return byCode.entrySet().stream()
                .map(entry -> entry.getKey() + " " + entry.getValue())
                .collect(Collectors.joining(", "));
    }
}
