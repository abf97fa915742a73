package dgmtap.protocol;

import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The names that a filter may use for a protocol, so that a typo is an error rather than an empty result. Start with
 * {@link #ofTypes}, and add fields with {@link #with} and {@link #naming}.
 *
 * @param fields the kind of each field, by its name
 * @param valueNames for each field with named values, those names; the message types are listed under {@code type}
 */
public record Vocabulary(Map<String, Kind> fields, Map<String, Set<String>> valueNames) {
    /** Among the message types, it says that they cannot all be listed, so that a filter may name any. */
    public static final String ANY_TYPE = "*";

    /** The kind of a field's value, which decides the operators that a filter may apply to it. */
    public enum Kind {
        /** A number or an identifier. */
        NUMBER,
        /** A truth value. */
        FLAG,
        /** Text. */
        TEXT,
        /** Raw bytes. */
        BYTES,
        /** A group or a list of other fields. */
        GROUP,
        /** Several fields have this name, and differ in kind. */
        MIXED
    }

    /**
     * Returns a vocabulary with these message types and {@code UNKNOWN}. Besides the message type, its only fields are
     * {@code trailing} and {@code undecoded}, for bytes that were not read.
     */
    public static Vocabulary ofTypes(String... types) {
        return new Vocabulary(Map.of("trailing", Kind.BYTES, "undecoded", Kind.BYTES), Map.of())
                .naming(
                        "type",
                        Stream.concat(Stream.of(types), Stream.of("UNKNOWN")).toList());
    }

    /** Returns a copy that also has these fields, all of one kind. */
    public Vocabulary with(Kind kind, String... names) {
        Map<String, Kind> more = new TreeMap<>(fields);
        Stream.of(names).forEach(name -> more.put(name, kind));
        return new Vocabulary(more, valueNames);
    }

    /** Returns a copy that also has a numeric field whose values have these names. */
    public Vocabulary naming(String field, Collection<String> names) {
        Map<String, Set<String>> more = new TreeMap<>(valueNames);
        more.put(field, new TreeSet<>(names));
        return new Vocabulary(with(Kind.NUMBER, field).fields, more);
    }
}
