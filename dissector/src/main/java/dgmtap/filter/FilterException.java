package dgmtap.filter;

import dgmtap.text.Sanitiser;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Thrown for a filter with a syntax error, an unknown name, or a comparison that could never match. */
public final class FilterException extends Exception {
    private final int column;
    private final transient @Nullable UnknownValue unknown;

    /** A literal that resembles none of the values that a field can have. */
    private record UnknownValue(String field, String literal, List<String> values) {}

    FilterException(int column, String problem) {
        this(column, problem, null);
    }

    private FilterException(int column, String problem, @Nullable UnknownValue unknown) {
        super(problem, null, false, false);
        this.column = column;
        this.unknown = unknown;
    }

    /** Returns the error for a literal that resembles none of a field's values. It lists them all. */
    static FilterException listing(String field, Token literal, Set<String> values) {
        UnknownValue unknown =
                new UnknownValue(field, literal.text(), values.stream().sorted().toList());
        return listing(literal.column(), unknown, "it is one of ");
    }

    private static FilterException listing(int column, UnknownValue unknown, String introduction) {
        return new FilterException(
                column,
                unknown.field + " is never " + Sanitiser.quote(unknown.literal) + "; " + introduction
                        + String.join(", ", unknown.values),
                unknown);
    }

    /** Returns the field whose values the message lists; null if it lists none. */
    @Nullable
    String listedField() {
        return unknown == null ? null : unknown.field;
    }

    /** Returns an error that lists only those of its values that the input can have, unless that is all or none. */
    FilterException listingOnly(Set<String> possible) {
        if (unknown == null) {
            return this;
        }
        List<String> kept = unknown.values.stream().filter(possible::contains).toList();
        return kept.isEmpty() || kept.equals(unknown.values)
                ? this
                : listing(
                        column,
                        new UnknownValue(unknown.field, unknown.literal, kept),
                        "in this traffic it is one of ");
    }

    /** Returns where the mistake begins, in characters from 1. */
    public int column() {
        return column;
    }
}
