package dgmtap.cli.options;

import dgmtap.cli.console.Failure;
import dgmtap.filter.Filter;
import dgmtap.filter.FilterException;
import dgmtap.protocol.Protocol;
import dgmtap.text.Columns;
import dgmtap.text.Sanitiser;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Parses display filters from the command line. A mistake becomes a {@link Failure} that marks its column. */
public final class Filters {
    private Filters() {}

    public static Filter parse(String text, List<Protocol> protocols) {
        return parse(text, protocols, Set::of);
    }

    /** See {@link Filter#parse(String, List, Supplier)}. */
    public static Filter parse(String text, List<Protocol> protocols, Supplier<Set<String>> seenProtocols) {
        try {
            return Filter.parse(text, protocols, seenProtocols);
        } catch (FilterException e) {
            throw pointAt(text, e);
        }
    }

    /** Returns a failure that shows the text, with a caret under the mistake. */
    public static Failure pointAt(String text, FilterException e) {
        String before = text.substring(0, text.offsetByCodePoints(0, e.column() - 1));
        return new Failure(
                "bad filter at column " + e.column() + ": " + e.getMessage(),
                "  " + text,
                "  " + " ".repeat(Columns.width(Sanitiser.clean(before))) + "^");
    }
}
