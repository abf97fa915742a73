package dgmtap.cli.options;

import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/**
 * Converts the value of an option that takes one of a few words, in any case, and lists those words if it is none of
 * them. Name a subclass as the option's {@code converter}; the completion script then offers its words.
 */
public abstract class Choice<T> implements ITypeConverter<T> {
    private final List<T> values;
    private final Function<T, String> spelling;

    protected Choice(List<T> values, Function<T, String> spelling) {
        this.values = values;
        this.spelling = spelling;
    }

    /** Accepts every constant of an enum, spelt in lower case with hyphens. */
    protected Choice(Class<T> enumType) {
        this(List.of(enumType.getEnumConstants()), value -> Words.label((Enum<?>) value));
    }

    public List<String> spellings() {
        return values.stream().map(spelling).toList();
    }

    @Override
    public T convert(String text) {
        return values.stream()
                .filter(value -> spelling.apply(value).equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> new TypeConversionException(
                        Sanitiser.quote(text) + " is not one of " + String.join(", ", spellings())));
    }
}
