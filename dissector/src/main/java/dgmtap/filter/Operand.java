package dgmtap.filter;

import dgmtap.field.Value;
import dgmtap.protocol.Vocabulary;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What a name in a filter stands for.
 *
 * @param valueNames all the names that its values can have; empty if it is not such a field
 */
record Operand(String name, Vocabulary.Kind kind, Set<String> valueNames, Function<Candidate, Stream<Value>> values) {}
