package dgmtap.filter;

import dgmtap.field.Value;
import dgmtap.protocol.Vocabulary;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The left side of a comparison: what a name in a filter stands for.
 *
 * @param valueNames all the names that its values can have; empty if its values are not named
 * @param values extracts every occurrence of the field
 */
record Operand(
        String name,
        Vocabulary.Kind kind,
        Set<String> valueNames,
        Notation notation,
        Function<FilterInput, Stream<Value>> values) {
    Operand(String name, Vocabulary.Kind kind, Set<String> valueNames, Function<FilterInput, Stream<Value>> values) {
        this(name, kind, valueNames, Notation.PLAIN, values);
    }

    /** Returns an operand that has values only in the messages of one protocol. */
    Operand within(String protocol) {
        return new Operand(
                name, kind, valueNames, notation, input -> input.isOf(protocol) ? values.apply(input) : Stream.empty());
    }
}
