package dgmtap.cli.listing;

import dgmtap.analysis.ListenerPair;
import dgmtap.cli.console.Failure;
import dgmtap.cli.console.Printer;
import dgmtap.cli.options.Choice;
import dgmtap.cli.output.MessagePrinter;
import dgmtap.filter.Filter;
import dgmtap.filter.FilterException;
import dgmtap.filter.OutputField;
import dgmtap.protocol.Protocol;
import dgmtap.trace.TraceWriter;
import java.io.Writer;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say in which form messages are listed. */
public final class ListingOptions {
    private static final List<String> CSV_COLUMNS = List.of(
            "frame.number",
            "frame.time_relative",
            "connection",
            "src",
            "dst",
            "sender",
            "recipient",
            "protocol",
            "type",
            "signature",
            "finding",
            "summary");

    @Option(names = "-V", description = "Add each message's fields and findings.")
    private boolean showsFields;

    @Option(names = "-x", description = "Add each message's bytes.")
    private boolean showsBytes;

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            converter = FormatConverter.class,
            description = "text (default), csv, or a trace as json or ndjson.")
    private @Nullable Format format;

    @Option(
            names = "-T",
            paramLabel = "FORMAT",
            converter = TsharkFormatConverter.class,
            description = "A format of tshark: fields, json or text.")
    private @Nullable TsharkFormat tsharkFormat;

    @Option(
            names = "-e",
            paramLabel = "NAME",
            description = "A field for -T fields, -T json or --format csv. Any name of a filter will do.")
    private List<String> names = List.of();

    @Option(
            names = "-E",
            paramLabel = "KEY=VALUE",
            description = "header=y|n, separator=C, quote=d|s|n, occurrence=f|l|a, aggregator=C or bom=y|n.")
    private List<String> settings = List.of();

    @Option(names = "-l", description = "Flush the output after each message.")
    private boolean flushes;

    enum Format {
        TEXT,
        JSON,
        NDJSON,
        CSV
    }

    enum TsharkFormat {
        FIELDS,
        JSON,
        TEXT
    }

    static final class FormatConverter extends Choice<Format> {
        FormatConverter() {
            super(Format.class);
        }
    }

    static final class TsharkFormatConverter extends Choice<TsharkFormat> {
        TsharkFormatConverter() {
            super(TsharkFormat.class);
        }
    }

    /** Whether any form of listing was asked for. */
    public boolean isGiven() {
        return showsFields || showsBytes || format != null || tsharkFormat != null;
    }

    /**
     * Checks the options, or throws {@link Failure}. Returns what begins the listing, given an output and a printer to
     * that output.
     */
    public BiFunction<Writer, Printer, Listing> prepare(List<Protocol> protocols, Filter filter) {
        BiFunction<Writer, Printer, Listing> chosen = choose(protocols, filter);
        return (out, printer) -> {
            Listing listing = chosen.apply(out, printer);
            return flushes
                    ? new Listing(new ListenerPair(listing.listener(), new Flusher(printer)), listing.ending())
                    : listing;
        };
    }

    private BiFunction<Writer, Printer, Listing> choose(List<Protocol> protocols, Filter filter) {
        if (format != null && tsharkFormat != null) {
            throw new Failure("-T and --format both choose the format; give one of them");
        } else if (tsharkFormat == TsharkFormat.FIELDS && names.isEmpty()) {
            throw new Failure("-T fields needs a field, as in -e frame.number -e type");
        } else if (tsharkFormat == TsharkFormat.FIELDS || format == Format.CSV) {
            List<String> columns = names.isEmpty() ? CSV_COLUMNS : names;
            return rows(columns, new SeparatedValues(columns, format == Format.CSV, settings), protocols, filter);
        } else if (tsharkFormat == TsharkFormat.JSON) {
            List<String> keys = names.isEmpty() ? TsharkJson.ALL_LAYERS : names;
            return rows(keys, new TsharkJson(keys, names.isEmpty()), protocols, filter);
        } else if (!names.isEmpty() || !settings.isEmpty()) {
            throw new Failure((names.isEmpty() ? "-E" : "-e") + " needs -T fields, -T json or --format csv");
        } else if (format == Format.JSON || format == Format.NDJSON) {
            return (out, printer) -> {
                TraceWriter trace = new TraceWriter(
                        out,
                        format == Format.JSON ? TraceWriter.Layout.DOCUMENT : TraceWriter.Layout.LINES,
                        filter,
                        protocols);
                return new Listing(trace, trace::finish);
            };
        }
        return (out, printer) ->
                new Listing(new MessagePrinter(printer, filter, showsFields, showsBytes), summary -> {});
    }

    private static BiFunction<Writer, Printer, Listing> rows(
            List<String> names, RowFormat format, List<Protocol> protocols, Filter filter) {
        List<OutputField> fields =
                names.stream().map(name -> field(name, protocols)).toList();
        return (out, printer) -> RowPrinter.begin(printer, filter, fields, format);
    }

    private static OutputField field(String name, List<Protocol> protocols) {
        try {
            return OutputField.named(name, protocols);
        } catch (FilterException e) {
            throw new Failure("-e " + name + ": " + e.getMessage());
        }
    }
}
