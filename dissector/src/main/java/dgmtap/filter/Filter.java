package dgmtap.filter;

import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Moment;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A parsed filter, such as {@code type == ROUND && round_number > 100}. It is immutable and thread-safe. */
public final class Filter {
    /** The filter that matches everything. */
    public static final Filter ALL = new Filter("", input -> true, Set.of(), null);

    private final String text;
    private final Predicate<FilterInput> test;
    private final Set<String> names;
    private final @Nullable Moment start;

    private Filter(String text, Predicate<FilterInput> test, Set<String> names, @Nullable Moment start) {
        this.text = text;
        this.names = names;
        this.test = test;
        this.start = start;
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
        return new Filter(text, parser.parse(), parser.usedNames(), null);
    }

    /**
     * Does the same as {@link #parse(String, List)}. If the error lists the values that a field can have, it lists only
     * those of the protocols in the input.
     *
     * @param seenProtocols gives the names of the protocols in the input, or none if they are not known. It is called
     *     only for such an error
     */
    public static Filter parse(String text, List<Protocol> protocols, Supplier<Set<String>> seenProtocols)
            throws FilterException {
        try {
            return parse(text, protocols);
        } catch (FilterException e) {
            String field = e.listedField();
            if (field == null) {
                throw e;
            }
            Set<String> seen = seenProtocols.get();
            List<Protocol> present = protocols.stream()
                    .filter(protocol -> protocol.names().stream().anyMatch(seen::contains))
                    .toList();
            Set<String> values = present.isEmpty() ? Set.of() : new FilterFields(present).valuesOf(field);
            throw e.listingOnly(values);
        }
    }

    /** Returns a filter that matches what both match. */
    public Filter and(Filter other) {
        if (text.isEmpty() || other.text.isEmpty()) {
            return text.isEmpty() ? other : this;
        }
        Set<String> both = new HashSet<>(names);
        both.addAll(other.names);
        return new Filter("(" + text + ") && (" + other.text + ")", test.and(other.test), both, start);
    }

    /** Returns a filter that counts {@code frame.time_relative} from this packet. Until then, that field is absent. */
    public Filter startingAt(@Nullable Moment firstPacket) {
        return text.isEmpty() ? this : new Filter(text, test, names, firstPacket);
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
        return text.isEmpty() || test.test(new FilterInput(message, start));
    }

    /** Tests a finding that no message carries. It has a code, a severity, a culprit, a place and addresses. */
    public boolean matches(Finding finding) {
        return test.test(new FilterInput(finding.place(), finding.connection(), List.of(finding), start));
    }

    /** Tests something that has only a place, such as the close of a connection. */
    public boolean matches(Place place) {
        return test.test(new FilterInput(place, null, List.of(), start));
    }

    /** Returns the filter's source text, which is empty for {@link #ALL}. */
    public String text() {
        return text;
    }
}
