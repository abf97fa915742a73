package dgmtap.filter;

import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** A parsed filter, such as {@code type == ROUND && round_number > 100}. */
public final class Filter {
    public static final Filter ALL = new Filter("", candidate -> true, Set.of());

    private final String text;
    private final Predicate<Candidate> test;
    private final Set<String> names;

    private Filter(String text, Predicate<Candidate> test, Set<String> names) {
        this.text = text;
        this.names = names;
        this.test = test;
    }

    /** A blank filter lets everything through. */
    public static Filter parse(String text, List<Protocol> protocols) throws FilterException {
        if (text.isBlank()) {
            return ALL;
        }
        Parser parser = new Parser(Token.split(text), new Names(protocols));
        return new Filter(text, parser.parse(), parser.usedNames());
    }

    public Filter and(Filter other) {
        if (text.isEmpty() || other.text.isEmpty()) {
            return text.isEmpty() ? other : this;
        }
        Set<String> both = new HashSet<>(names);
        both.addAll(other.names);
        return new Filter("(" + text + ") && (" + other.text + ")", test.and(other.test), both);
    }

    public boolean uses(String name) {
        return names.contains(name);
    }

    public boolean matches(Message message) {
        return text.isEmpty() || test.test(new Candidate(message));
    }

    /** For a finding that no message carries: it has a code, a severity and a place, but no fields. */
    public boolean matches(Finding finding) {
        return test.test(new Candidate(finding.place(), List.of(finding)));
    }

    /** For something that has only a place, such as the close of a connection. */
    public boolean matches(Place place) {
        return test.test(new Candidate(place, List.of()));
    }

    /** Empty for the filter that lets everything through. */
    public String text() {
        return text;
    }
}
