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
        String name, Vocabulary.Kind kind, Set<String> valueNames, Function<FilterInput, Stream<Value>> values) {}
