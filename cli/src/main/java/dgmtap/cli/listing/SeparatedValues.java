package dgmtap.cli.listing;

import dgmtap.cli.console.Failure;
import dgmtap.filter.OutputField.Occurrence;
import dgmtap.protocol.Message;
import dgmtap.stream.Moment;
import dgmtap.text.Sanitiser;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Rows of values with a separator between them: those of tshark's {@code -T fields}, or CSV for a spreadsheet. */
final class SeparatedValues implements RowFormat {
    /**
     * The places where a spreadsheet could see a formula begin. One that splits at another separator than ours, as
     * many do at semicolons, starts a cell there in spite of the quotes.
     */
    private static final Pattern FORMULA_START = Pattern.compile("(^|[;,])(?=[\\p{Z}\"]*+[=+\\-@＝＋－＠])");

    private final List<String> names;
    private final boolean isCsv;
    private boolean hasHeader;
    private boolean hasByteOrderMark;
    private String separator;
    private String aggregator = ",";
    private String quote;
    private String occurrence = "a";

    /** Takes the values of {@code -E}, and throws {@link Failure} if one is wrong. */
    SeparatedValues(List<String> names, boolean isCsv, List<String> settings) {
        this.names = names;
        this.isCsv = isCsv;
        this.hasHeader = isCsv;
        this.separator = isCsv ? "," : "\t";
        this.quote = isCsv ? "\"" : "";
        settings.forEach(this::set);
    }

    private void set(String setting) {
        String[] parts = setting.split("=", 2);
        String value = parts.length == 2 ? parts[1] : "";
        switch (parts[0]) {
            case "header" -> hasHeader = oneOf(parts[0], value, "y", "n").equals("y");
            case "bom" -> hasByteOrderMark = oneOf(parts[0], value, "y", "n").equals("y");
            case "separator" -> separator = character(parts[0], value);
            case "aggregator" -> aggregator = character(parts[0], value);
            case "occurrence" -> occurrence = oneOf(parts[0], value, "f", "l", "a");
            case "quote" ->
                quote = switch (isCsv ? oneOf("quote of CSV", value, "d") : oneOf(parts[0], value, "d", "s", "n")) {
                    case "d" -> "\"";
                    case "s" -> "'";
                    default -> "";
                };
            default ->
                throw new Failure("-E has no setting " + Sanitiser.quote(parts[0])
                        + "; there are header, separator, quote, occurrence, aggregator and bom");
        }
    }

    private static String oneOf(String name, String value, String... choices) {
        return List.of(choices).stream()
                .filter(value::startsWith)
                .findFirst()
                .orElseThrow(() -> new Failure(
                        "-E " + name + " takes " + String.join(" or ", choices) + ", not " + Sanitiser.quote(value)));
    }

    private static String character(String name, String value) {
        return switch (value) {
            case "/t" -> "\t";
            case "/s" -> " ";
            default -> {
                if (value.codePointCount(0, value.length()) != 1) {
                    throw new Failure("-E " + name + " takes one character, /t or /s, not " + Sanitiser.quote(value));
                }
                yield value;
            }
        };
    }

    @Override
    public String opening() {
        return (hasByteOrderMark ? "\uFEFF" : "") + (hasHeader ? String.join(separator, names) + "\n" : "");
    }

    @Override
    public String row(List<List<Occurrence>> cells, Moment moment, @Nullable Message message) {
        StringJoiner row = new StringJoiner(separator, "", "\n");
        for (List<Occurrence> occurrences : cells) {
            row.add(cell(occurrences));
        }
        return row.toString();
    }

    private String cell(List<Occurrence> all) {
        if (all.isEmpty()) {
            return "";
        }
        List<Occurrence> shown = switch (occurrence) {
            case "f" -> all.subList(0, 1);
            case "l" -> all.subList(all.size() - 1, all.size());
            default -> all;
        };
        String text = shown.size() == 1 ? Sanitiser.clean(shown.get(0).text()) : join(shown);
        if (isCsv && shown.size() == 1 && shown.get(0).isNumber()) {
            return text;
        } else if (isCsv && !shown.stream().allMatch(Occurrence::isNumber)) {
            text = FORMULA_START.matcher(text).replaceAll("$1'");
        } else if (isCsv && text.startsWith("-")) {
            text = "'" + text;
        }
        return quote.isEmpty() ? text : quote + text.replace(quote, quote + quote) + quote;
    }

    private String join(List<Occurrence> occurrences) {
        StringJoiner joined = new StringJoiner(aggregator);
        for (Occurrence occurrence : occurrences) {
            joined.add(Sanitiser.clean(occurrence.text()));
        }
        return joined.toString();
    }
}
