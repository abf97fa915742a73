package dgmtap.protocol;

import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The names that a filter may use, so that a typo is an error rather than an empty result.
 *
 * @param valueNames for each field with named values, those names; message types are those of {@code type}
 */
public record Vocabulary(Map<String, Kind> fields, Map<String, Set<String>> valueNames) {
    public enum Kind {
        NUMBER,
        FLAG,
        TEXT,
        BYTES,
        GROUP
    }

    /** The message types, and no fields yet but those for bytes that were not read. */
    public static Vocabulary ofTypes(String... types) {
        return new Vocabulary(Map.of("trailing", Kind.BYTES, "undecoded", Kind.BYTES), Map.of())
                .naming(
                        "type",
                        Stream.concat(Stream.of(types), Stream.of("UNKNOWN")).toList());
    }

    public Vocabulary with(Kind kind, String... names) {
        Map<String, Kind> more = new TreeMap<>(fields);
        Stream.of(names).forEach(name -> more.put(name, kind));
        return new Vocabulary(more, valueNames);
    }

    /** A number whose values have these names. */
    public Vocabulary naming(String field, Collection<String> names) {
        Map<String, Set<String>> more = new TreeMap<>(valueNames);
        more.put(field, new TreeSet<>(names));
        return new Vocabulary(with(Kind.NUMBER, field).fields, more);
    }
}
