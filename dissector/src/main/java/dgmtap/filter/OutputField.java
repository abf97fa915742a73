package dgmtap.filter;

import dgmtap.field.Value;
import dgmtap.finding.Finding;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Moment;
import java.util.ArrayList;
import java.util.List;

/** A name of the filter language whose values are printed, as with tshark's {@code -e}. */
public final class OutputField {
    private final String name;
    private final List<Operand> operands;

    /**
     * One occurrence of a field.
     *
     * @param text may be text from the wire, with nothing escaped
     * @param isNumber whether dgmtap wrote the text, from a number
     */
    public record Occurrence(String text, boolean isNumber) {}

    private OutputField(String name, List<Operand> operands) {
        this.name = name;
        this.operands = operands;
    }

    /**
     * Looks up a name among the built-in ones and the fields of these protocols.
     *
     * @throws FilterException if it is not known
     */
    public static OutputField named(String name, List<Protocol> protocols) throws FilterException {
        return new OutputField(name, new FilterFields(protocols).resolveForOutput(new Token(Token.Kind.WORD, name, 1)));
    }

    /** Returns the occurrences of each field in a message. {@code start} is the moment of the first packet. */
    public static List<List<Occurrence>> read(List<OutputField> fields, Message message, Moment start) {
        return read(fields, new FilterInput(message, start));
    }

    /** Does the same for a finding that no message carries. */
    public static List<List<Occurrence>> read(List<OutputField> fields, Finding finding, Moment start) {
        return read(fields, new FilterInput(finding.place(), finding.connection(), List.of(finding), start));
    }

    private static List<List<Occurrence>> read(List<OutputField> fields, FilterInput input) {
        List<List<Occurrence>> cells = new ArrayList<>(fields.size());
        for (OutputField field : fields) {
            cells.add(field.occurrences(input));
        }
        return cells;
    }

    /** Returns the text of a value from a message's field tree, as an occurrence has it. */
    public static String format(Value value) {
        return Notation.PLAIN.format(value);
    }

    public String name() {
        return name;
    }

    /** If a list's items have its name, they are the occurrences, and the list is not one more. */
    private static boolean isListOf(String name, Value value) {
        return value instanceof Value.Repeat list
                && !list.children().isEmpty()
                && list.children().get(0).name().equals(name);
    }

    private List<Occurrence> occurrences(FilterInput input) {
        List<Occurrence> found = new ArrayList<>();
        for (int i = 0; i < operands.size() && found.isEmpty(); i++) {
            Operand operand = operands.get(i);
            operand.values().apply(input).forEach(value -> {
                if (!isListOf(operand.name(), value)) {
                    boolean isNumber = value instanceof Value.Numeric
                            || value instanceof Value.Unsigned
                            || value instanceof Value.Real;
                    found.add(new Occurrence(operand.notation().format(value), isNumber));
                }
            });
        }
        return found;
    }
}
