package dgmtap.filter;

import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** A parsed filter, such as {@code type == ROUND && round_number > 100}. It is immutable and thread-safe. */
public final class Filter {
    /** The filter that matches everything. */
    public static final Filter ALL = new Filter("", input -> true, Set.of());

    private final String text;
    private final Predicate<FilterInput> test;
    private final Set<String> names;

    private Filter(String text, Predicate<FilterInput> test, Set<String> names) {
        this.text = text;
        this.names = names;
        this.test = test;
    }

    /**
     * Parses a filter that may use the field names of these protocols. Blank text gives {@link #ALL}.
     *
     * @throws FilterException if the text is not a valid filter
     */
    public static Filter parse(String text, List<Protocol> protocols) throws FilterException {
        if (text.isBlank()) {
            return ALL;
        }
        FilterParser parser = new FilterParser(Token.split(text), new FilterFields(protocols));
        return new Filter(text, parser.parse(), parser.usedNames());
    }

    /** Returns a filter that matches what both match. */
    public Filter and(Filter other) {
        if (text.isEmpty() || other.text.isEmpty()) {
            return text.isEmpty() ? other : this;
        }
        Set<String> both = new HashSet<>(names);
        both.addAll(other.names);
        return new Filter("(" + text + ") && (" + other.text + ")", test.and(other.test), both);
    }

    /** Whether the filter mentions this field name. */
    public boolean uses(String name) {
        return names.contains(name);
    }

    /**
     * Tests a message.
     *
     * @throws SearchTooDeepException if a regular expression cannot be evaluated on its text
     */
    public boolean matches(Message message) {
        return text.isEmpty() || test.test(new FilterInput(message));
    }

    /** Tests a finding that no message carries. It has a code, a severity, a culprit and a place, but no fields. */
    public boolean matches(Finding finding) {
        return test.test(new FilterInput(finding.place(), List.of(finding)));
    }

    /** Tests something that has only a place, such as the close of a connection. */
    public boolean matches(Place place) {
        return test.test(new FilterInput(place, List.of()));
    }

    /** Returns the filter's source text, which is empty for {@link #ALL}. */
    public String text() {
        return text;
    }
}
