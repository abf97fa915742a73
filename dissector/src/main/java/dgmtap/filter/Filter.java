package dgmtap.filter;

import dgmtap.finding.Finding;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** A parsed filter, such as {@code type == ROUND && round_number > 100}. */
public final class Filter {
    public static final Filter ALL = new Filter("", candidate -> true);

    private final String text;
    private final Predicate<Candidate> test;

    private Filter(String text, Predicate<Candidate> test) {
        this.text = text;
        this.test = test;
    }

    /** A blank filter lets everything through. */
    public static Filter parse(String text, List<Protocol> protocols) throws FilterException {
        return text.isBlank() ? ALL : new Filter(text, new Parser(Token.split(text), new Names(protocols)).parse());
    }

    /** Every name that a filter may use, in order. */
    public static Set<String> fieldNames(List<Protocol> protocols) {
        return new Names(protocols).all();
    }

    public boolean matches(Message message) {
        return text.isEmpty() || test.test(new Candidate(message));
    }

    /** For a finding that no message carries: it has a code, a severity and a place, but no fields. */
    public boolean matches(Finding finding) {
        return test.test(new Candidate(finding));
    }

    /** Empty for the filter that lets everything through. */
    public String text() {
        return text;
    }
}
