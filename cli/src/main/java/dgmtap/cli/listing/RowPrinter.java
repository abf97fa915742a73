package dgmtap.cli.listing;

import dgmtap.analysis.AnalysisListener;
import dgmtap.cli.console.Printer;
import dgmtap.filter.Filter;
import dgmtap.filter.OutputField;
import dgmtap.finding.Finding;
import dgmtap.protocol.Message;
import dgmtap.stream.Moment;
import java.util.List;

/** Prints chosen fields: a row for each message that matches a filter. */
final class RowPrinter implements AnalysisListener {
    /** A finding without a message has a row only if one of these would show it. */
    private static final List<String> FINDING_FIELDS = List.of("finding", "severity", "culprit");

    private final Printer out;
    private final List<OutputField> fields;
    private final RowFormat format;
    private final boolean showsFindings;
    private Filter filter;
    private Moment start = new Moment(0, 0);

    private RowPrinter(Printer out, Filter filter, List<OutputField> fields, RowFormat format) {
        this.out = out;
        this.filter = filter;
        this.fields = fields;
        this.format = format;
        this.showsFindings = fields.stream().map(OutputField::name).anyMatch(FINDING_FIELDS::contains);
    }

    static Listing begin(Printer out, Filter filter, List<OutputField> fields, RowFormat format) {
        out.raw(format.opening());
        return new Listing(new RowPrinter(out, filter, fields, format), summary -> out.raw(format.closing()));
    }

    @Override
    public void started(Moment first) {
        start = first;
        filter = filter.startingAt(first);
    }

    @Override
    public void message(Message message) {
        if (filter.matches(message)) {
            out.raw(format.row(
                    OutputField.read(fields, message, start), message.frame().moment(), message));
        }
    }

    @Override
    public void finding(Finding finding) {
        if (showsFindings && finding.place().connection() != null && filter.matches(finding)) {
            out.raw(format.row(
                    OutputField.read(fields, finding, start), finding.place().moment(), null));
        }
    }
}
