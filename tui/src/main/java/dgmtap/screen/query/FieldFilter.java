package dgmtap.screen.query;

import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.filter.Filter;
import dgmtap.filter.FilterException;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.text.Sanitiser;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the filter for the messages in which a field has a certain value. */
public final class FieldFilter {
    private static final Pattern WORD = Pattern.compile("[\\w.-]+");

    private FieldFilter() {}

    /**
     * Returns the filter for a field of this message. It is empty if the language cannot express one that the message
     * passes, as for a field that its protocol does not declare.
     */
    public static Optional<Filter> of(Field field, Message message, List<Protocol> protocols) {
        if (!WORD.matcher(field.name()).matches()) {
            return Optional.empty();
        }
        boolean isBuiltIn = parse(field.name(), List.of()).isPresent();
        Stream<String> names = isBuiltIn && !field.name().equals("type")
                ? Stream.of("fields." + field.name())
                : Stream.of(field.name(), "fields." + field.name());
        // To a filter, an empty list is absent.
        String negation =
                field.value() instanceof Value.Repeat list && list.children().isEmpty() ? "!" : "";
        return names.flatMap(name -> conditions(field.value()).map(condition -> negation + name + condition))
                .flatMap(text -> parse(text, protocols).stream())
                .filter(filter -> filter.matches(message))
                .findFirst();
    }

    /** Returns what may follow the field's name, the most readable first. */
    private static Stream<String> conditions(Value value) {
        if (value instanceof Value.Numeric numeric) {
            return Stream.concat(
                            Stream.ofNullable(numeric.label()).filter(WORD.asMatchPredicate()),
                            Stream.of(Long.toString(numeric.number())))
                    .map(literal -> " == " + literal);
        } else if (value instanceof Value.Text text) {
            return Stream.of(equalsText(text.text()));
        } else if (value instanceof Value.Blob blob) {
            // A text field that is not valid in its encoding holds bytes, but is compared as text.
            return Stream.of(
                    " == " + blob.bytes().hex(), equalsText(blob.bytes().text()));
        }
        return Stream.of(value instanceof Value.Group || value instanceof Value.Repeat ? "" : " == " + value.display());
    }

    /** A string in a filter has no escapes for control characters, so text with those becomes a regular expression. */
    private static String equalsText(String text) {
        if (text.codePoints().noneMatch(Sanitiser::isUnsafe)) {
            return " == \"" + text.replace("\\", "\\\\").replace("\"", "\\\"") + "\"";
        }
        return text.codePoints()
                .mapToObj(c -> c == ' ' || Character.isLetterOrDigit(c)
                        ? Character.toString(c)
                        : "\\x{" + Integer.toHexString(c) + "}")
                .collect(Collectors.joining("", " matches \"(?-i)\\A", "\\z\""));
    }

    private static Optional<Filter> parse(String text, List<Protocol> protocols) {
        try {
            return Optional.of(Filter.parse(text, protocols));
        } catch (FilterException e) {
            return Optional.empty();
        }
    }
}
