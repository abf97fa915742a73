package dgmtap.cli.listing;

import dgmtap.analysis.AnalysisListener;
import dgmtap.cli.console.Printer;
import dgmtap.filter.Filter;
import dgmtap.filter.OutputField;
import dgmtap.filter.PrunableContent;
import dgmtap.finding.Finding;
import dgmtap.protocol.Message;
import dgmtap.stream.Moment;
import java.util.List;
import java.util.function.Supplier;

/** Prints chosen fields: a row for each message that matches a filter. */
final class RowPrinter implements AnalysisListener {
    /** A finding without a message has a row only if one of these would show it. */
    private static final List<String> FINDING_FIELDS = List.of("finding", "severity", "culprit");

    private final RowQueue rows;
    private final List<OutputField> fields;
    private final RowFormat format;
    private final boolean showsFindings;
    private Filter filter;
    private Moment start = new Moment(0, 0);

    private RowPrinter(RowQueue rows, Filter filter, List<OutputField> fields, RowFormat format) {
        this.rows = rows;
        this.filter = filter;
        this.fields = fields;
        this.format = format;
        this.showsFindings = fields.stream().map(OutputField::name).anyMatch(FINDING_FIELDS::contains);
    }

    static Listing begin(Printer out, Filter filter, List<OutputField> fields, RowFormat format) {
        out.raw(format.opening());
        RowQueue rows = new RowQueue(out::raw);
        out.beforeFlush(rows::writeAll);
        return new Listing(new RowPrinter(rows, filter, fields, format), summary -> rows.writeNow(format::closing));
    }

    @Override
    public void started(Moment first) {
        start = first;
        filter = filter.startingAt(first);
    }

    @Override
    public void message(Message message) {
        if (!filter.matches(message)) {
            return;
        }
        Moment first = start;
        Supplier<String> row = () -> format.row(
                OutputField.read(fields, message, first), message.frame().moment(), message);
        if (message.content() instanceof PrunableContent content) {
            rows.add(row, content.heldBytes());
        } else {
            rows.writeNow(row);
        }
    }

    @Override
    public void finding(Finding finding) {
        if (showsFindings && finding.place().connection() != null && filter.matches(finding)) {
            rows.writeNow(() -> format.row(
                    OutputField.read(fields, finding, start), finding.place().moment(), null));
        }
    }
}
