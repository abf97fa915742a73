package dgmtap.filter;

import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Vocabulary;
import dgmtap.protocol.Vocabulary.Kind;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The fields that some protocols declare. A field matches at any depth, and {@code a.b} is any b inside an a. */
final class ProtocolFields {
    private static final List<Kind> SINGLE_KINDS = List.of(Kind.NUMBER, Kind.TEXT, Kind.BYTES, Kind.FLAG);

    private final Map<String, Set<Kind>> kinds = new HashMap<>();
    private final Map<String, Set<String>> valueNames = new HashMap<>();

    ProtocolFields(List<Protocol> protocols) {
        for (Protocol protocol : protocols) {
            Vocabulary vocabulary = protocol.vocabulary();
            vocabulary
                    .fields()
                    .forEach((name, kind) -> kinds.computeIfAbsent(name, any -> new LinkedHashSet<>())
                            .addAll(kind == Kind.MIXED ? SINGLE_KINDS : List.of(kind)));
            vocabulary
                    .valueNames()
                    .forEach((field, names) -> valueNames
                            .computeIfAbsent(field, any -> new HashSet<>())
                            .addAll(names));
        }
    }

    Set<String> names() {
        return kinds.keySet();
    }

    Set<String> valueNames(String name) {
        Set<String> names = valueNames.getOrDefault(name, Set.of());
        return names.contains(Vocabulary.ANY_TYPE) ? Set.of() : names;
    }

    /** Returns one operand for each kind that the field has among the protocols, or none if the path is not known. */
    List<Operand> resolve(String path) {
        int start = lastStep(path);
        String last = path.substring(start);
        return kinds.getOrDefault(last, Set.of()).stream()
                .map(kind -> new Operand(
                        last,
                        kind,
                        kind == Kind.NUMBER ? valueNames(last) : Set.of(),
                        input -> collect(input.fieldsLeadingTo(path), path)))
                .toList();
    }

    /**
     * Returns the index at which the path's last declared name begins, or else its first unknown one. A declared name
     * may have dots itself, and the longest is taken.
     */
    int lastStep(String path) {
        int start = 0;
        while (!kinds.containsKey(path.substring(start))) {
            int from = start;
            int length = kinds.keySet().stream()
                    .filter(name -> path.startsWith(name + ".", from))
                    .mapToInt(String::length)
                    .max()
                    .orElse(-1);
            if (length < 0) {
                break;
            }
            start += length + 1;
        }
        return start;
    }

    private static Stream<Value> collect(List<Field> fields, String path) {
        List<Value> found = new ArrayList<>();
        collect(fields, path, found);
        return found.stream();
    }

    private static void collect(List<Field> fields, String path, List<Value> found) {
        for (int i = 0; i < fields.size(); i++) {
            Field field = fields.get(i);
            List<Field> children = field.value().children();
            int length = field.name().length();
            // An empty array counts as absent, so that "moves" picks the rounds that have some.
            if (path.equals(field.name()) && !(children.isEmpty() && field.value() instanceof Value.Repeat)) {
                found.add(field.value());
            }
            if (!children.isEmpty()) {
                boolean isStep = path.startsWith(".", length) && path.startsWith(field.name());
                collect(children, isStep ? path.substring(length + 1) : path, found);
            }
        }
    }
}
