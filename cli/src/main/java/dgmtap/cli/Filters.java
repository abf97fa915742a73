package dgmtap.cli;

import dgmtap.filter.Filter;
import dgmtap.filter.FilterException;
import dgmtap.protocol.Protocol;
import dgmtap.text.Columns;
import dgmtap.text.Sanitiser;
import java.util.List;

/** Parses a filter from the command line, and points at its fault. */
final class Filters {
    private Filters() {}

    static Filter parse(String text, List<Protocol> protocols) {
        try {
            return Filter.parse(text, protocols);
        } catch (FilterException e) {
            String before = text.substring(0, text.offsetByCodePoints(0, e.column() - 1));
            throw new Failure(
                    "bad filter at column " + e.column() + ": " + e.getMessage(),
                    "  " + text,
                    "  " + " ".repeat(Columns.width(Sanitiser.clean(before))) + "^");
        }
    }
}
