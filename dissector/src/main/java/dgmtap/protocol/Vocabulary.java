package dgmtap.protocol;

import java.util.Map;
import java.util.Set;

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
}
