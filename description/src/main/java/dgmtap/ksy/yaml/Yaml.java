package dgmtap.ksy.yaml;

import dgmtap.text.Sanitiser;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A node of a YAML document. Asking it for a shape that it lacks throws a {@link DescriptionException}. */
public sealed interface Yaml {
    Location location();

    default DescriptionException error(String problem, String fix) {
        return new DescriptionException(location(), problem, fix);
    }

    default String text() {
        if (this instanceof Scalar scalar && !scalar.isNull()) {
            return scalar.value();
        }
        throw error(
                "expected a single value, found " + shape(), "write one, in quotes if YAML would read it otherwise");
    }

    default boolean bool() {
        return switch (text().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw error("expected a boolean, found " + shape(), "write true or false");
        };
    }

    default List<Yaml> list() {
        if (this instanceof Sequence sequence) {
            return sequence.items();
        }
        throw error("expected a list, found " + shape(), "start each item on a line of its own with \"- \"");
    }

    /** Returns the items of a list, or else this node alone. */
    default List<Yaml> oneOrMany() {
        return this instanceof Sequence sequence ? sequence.items() : List.of(this);
    }

    default Mapping mapping() {
        if (this instanceof Mapping mapping) {
            return mapping;
        }
        throw error("expected a map, found " + shape(), "write lines of \"key: value\", or {} for an empty map");
    }

    private String shape() {
        if (this instanceof Scalar scalar) {
            return scalar.isNull() ? "nothing" : Sanitiser.quote(scalar.value());
        }
        return this instanceof Sequence ? "a list" : "a map";
    }

    /** A value as it was written. It is plain if it has no quotes, and only then can it be a number or null. */
    record Scalar(Location location, String value, boolean plain) implements Yaml {
        private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

        public boolean isNull() {
            return plain && NULLS.contains(value);
        }
    }

    record Sequence(Location location, List<Yaml> items) implements Yaml {}

    record Entry(Scalar key, Yaml value) {}

    /** Keys and values, in the order of the file. */
    record Mapping(Location location, Map<String, Entry> byKey) implements Yaml {
        public Collection<Entry> entries() {
            return byKey.values();
        }

        public boolean has(String key) {
            return byKey.containsKey(key);
        }

        public @Nullable Yaml get(String key) {
            Entry entry = byKey.get(key);
            return entry == null ? null : entry.value();
        }

        public Yaml require(String key) {
            Yaml value = get(key);
            if (value == null) {
                throw error("the key " + key + " is missing", "add \"" + key + ": ...\" here");
            }
            return value;
        }

        public boolean flag(String key, boolean otherwise) {
            return has(key) ? require(key).bool() : otherwise;
        }

        /** Returns the items of the list under a key, or none if the key is missing. */
        public List<Yaml> itemsOf(String key) {
            return has(key) ? require(key).list() : List.of();
        }

        /** Returns the entries of the map under a key, or none if the key is missing. */
        public Collection<Entry> entriesOf(String key) {
            return has(key) ? require(key).mapping().entries() : List.of();
        }

        /** Refuses all other keys but those that start with a dash, which the language leaves to tools. */
        public void allowOnly(Collection<String> known) {
            for (Entry entry : entries()) {
                String key = entry.key().value();
                if (!key.startsWith("-") && !known.contains(key)) {
                    String all = "use one of " + known.stream().sorted().collect(Collectors.joining(", "));
                    throw entry.key()
                            .error(
                                    "the key " + Sanitiser.quote(key) + " is not allowed here",
                                    DescriptionException.suggest(key, known, all));
                }
            }
        }
    }
}
