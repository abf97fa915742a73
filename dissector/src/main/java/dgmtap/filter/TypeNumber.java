package dgmtap.filter;

import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.protocol.Message;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the number that stands for a message's type on the wire. Protocols only name their types, so fields tell. */
final class TypeNumber {
    private static final Pattern PLAIN_NAME = Pattern.compile("type|opcode");
    private static final Pattern LIKELY_NAME = Pattern.compile("(.*_)?(type|opcode|kind|command|cmd|op)");

    private TypeNumber() {}

    /** Returns empty if no field holds the type, as in a keep-alive of no bytes or a protocol of text. */
    static Optional<Long> of(Message message, List<Field> fields) {
        List<Field> numbers = fields.stream().filter(TypeNumber::isNumber).toList();
        List<Field> likely = named(numbers, LIKELY_NAME);
        if (likely.size() > 1
                && likely.get(0).range().byteCount() == 1
                && likely.get(0).range().equals(likely.get(1).range())) {
            // The type is made of several bit fields, such as a type and a sub-type.
            return Optional.of(
                    (long) message.frame().bytes().u8(likely.get(0).range().start()));
        }
        return named(numbers, PLAIN_NAME).stream()
                .findFirst()
                .or(() -> atAnyDepth(fields)
                        .filter(field -> field.value() instanceof Value.Numeric number
                                && message.type().equalsIgnoreCase(number.label()))
                        .findFirst())
                .or(() -> likely.stream().findFirst())
                .map(field -> ((Value.Numeric) field.value()).number());
    }

    private static boolean isNumber(Field field) {
        return field.value() instanceof Value.Numeric;
    }

    private static List<Field> named(List<Field> fields, Pattern name) {
        return fields.stream()
                .filter(field -> name.matcher(field.name()).matches())
                .toList();
    }

    private static Stream<Field> atAnyDepth(List<Field> fields) {
        return Stream.concat(
                fields.stream(),
                fields.stream().flatMap(field -> atAnyDepth(field.value().children())));
    }
}
