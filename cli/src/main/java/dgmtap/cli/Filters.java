package dgmtap.cli;

import dgmtap.filter.Filter;
import dgmtap.filter.FilterException;
import dgmtap.protocol.Protocol;
import dgmtap.proxy.fault.BadRuleException;
import dgmtap.proxy.fault.FaultRule;
import dgmtap.text.Columns;
import dgmtap.text.Sanitiser;
import java.util.List;

/** Parses filters and fault rules from the command line, and points at their mistakes. */
final class Filters {
    private Filters() {}

    static Filter parse(String text, List<Protocol> protocols) {
        try {
            return Filter.parse(text, protocols);
        } catch (FilterException e) {
            throw pointAt(text, e);
        }
    }

    static FaultRule parseFault(String text, List<Protocol> protocols) {
        try {
            return FaultRule.parse(text, protocols);
        } catch (FilterException e) {
            throw pointAt(text, e);
        } catch (BadRuleException e) {
            throw new Failure("bad fault rule " + Sanitiser.quote(text) + ": " + e.getMessage());
        }
    }

    private static Failure pointAt(String text, FilterException e) {
        String before = text.substring(0, text.offsetByCodePoints(0, e.column() - 1));
        return new Failure(
                "bad filter at column " + e.column() + ": " + e.getMessage(),
                "  " + text,
                "  " + " ".repeat(Columns.width(Sanitiser.clean(before))) + "^");
    }
}
