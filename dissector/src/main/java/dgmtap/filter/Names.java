package dgmtap.filter;

import static java.util.Objects.requireNonNull;

import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Rule;
import dgmtap.finding.Severity;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.protocol.Vocabulary;
import dgmtap.protocol.Vocabulary.Kind;
import dgmtap.stream.Endpoint;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The names in a filter: those that every message has, and the fields of the protocols. */
final class Names {
    /** Reaches a field whose name is also that of something that every message has. */
    private static final String FIELD_PREFIX = "fields.";

    private final Map<String, Operand> common = new HashMap<>();
    private final Map<String, Set<Kind>> kinds = new HashMap<>();
    private final Map<String, Set<String>> valueNames = new HashMap<>();

    Names(List<Protocol> protocols) {
        Set<String> protocolNames = new HashSet<>();
        Set<String> codes = CommonRules.ALL.stream().map(Rule::code).collect(Collectors.toCollection(HashSet::new));
        for (Protocol protocol : protocols) {
            Vocabulary vocabulary = protocol.vocabulary();
            vocabulary
                    .fields()
                    .forEach((name, kind) -> kinds.computeIfAbsent(name, any -> new LinkedHashSet<>())
                            .add(kind));
            vocabulary
                    .valueNames()
                    .forEach((field, names) -> valueNames
                            .computeIfAbsent(field, any -> new HashSet<>())
                            .addAll(names));
            protocolNames.addAll(protocol.names());
            protocol.rules().forEach(rule -> codes.add(rule.code()));
        }
        number("index", c -> c.message().map(Message::index));
        number("packet", c -> Stream.of(c.place().moment().packet()));
        number("connection", c -> Stream.ofNullable(c.place().connection()));
        text("src", Set.of(), c -> c.message().flatMap(m -> spellings(m.frame().source())));
        text("dst", Set.of(), c -> c.message().flatMap(m -> spellings(m.frame().destination())));
        text("sender", Set.of(), c -> c.message().map(Message::sender));
        text("recipient", Set.of(), c -> c.message().map(Message::recipient));
        text("protocol", protocolNames, c -> c.message().map(Message::protocol));
        text(
                "transport",
                Set.of("tcp", "udp"),
                c -> c.message().map(m -> m.frame().isDatagram() ? "udp" : "tcp"));
        text("revision", Set.of(), c -> c.message().map(Message::revision));
        text("type", valueNames.getOrDefault("type", Set.of()), c -> c.message().map(Message::type));
        text("summary", Set.of(), c -> c.message().map(m -> m.content().summary()));
        text(
                "signature",
                labels(SignatureVerdict.values()),
                c -> c.message().flatMap(m -> Stream.ofNullable(m.signature())).map(Words::label));
        text("hashes", HashCounts.NONE.byVerdict().keySet(), c -> c.message().flatMap(Names::hashVerdicts));
        text("finding", codes, c -> c.findings().map(Finding::code));
        text("severity", labels(Severity.values()), c -> c.findings().map(f -> Words.label(f.severity())));
        text("culprit", Set.of(), c -> c.findings().flatMap(f -> Stream.ofNullable(f.culprit())));
        common.put(
                "idle",
                new Operand(
                        "idle",
                        Kind.FLAG,
                        Set.of(),
                        c -> c.message().filter(Message::isIdle).map(m -> new Value.Flag(true))));
        common.put(
                "raw",
                new Operand(
                        "raw",
                        Kind.BYTES,
                        Set.of(),
                        c -> c.message().map(m -> new Value.Blob(m.frame().bytes()))));
    }

    Set<String> all() {
        Set<String> all = new TreeSet<>(common.keySet());
        all.addAll(kinds.keySet());
        return all;
    }

    Set<String> valuesOf(String name) {
        Operand shared = common.get(name);
        return shared != null ? shared.valueNames() : valueNames.getOrDefault(name, Set.of());
    }

    /**
     * A field matches at any depth. {@code a.b} is {@code b} anywhere inside {@code a}. Protocols may differ on its
     * kind, and there is an operand for each.
     */
    List<Operand> resolve(Token name) throws FilterException {
        Operand shared = common.get(name.text());
        if (shared != null) {
            return List.of(shared);
        }
        int column = name.column() + (name.text().startsWith(FIELD_PREFIX) ? FIELD_PREFIX.length() : 0);
        List<String> path =
                List.of(name.text().substring(column - name.column()).split("\\.", -1));
        for (String step : path) {
            if (!kinds.containsKey(step)) {
                String hint = Words.nearest(step, all())
                        .map(near -> "; did you mean " + near + "?")
                        .orElse("");
                throw new FilterException(column, "there is no field " + Sanitiser.quote(step) + hint);
            }
            column += step.length() + 1;
        }
        String last = path.get(path.size() - 1);
        return requireNonNull(kinds.get(last)).stream()
                .map(kind -> new Operand(
                        last,
                        kind,
                        kind == Kind.NUMBER ? valueNames.getOrDefault(last, Set.of()) : Set.of(),
                        c -> collect(c.fields(), path)))
                .toList();
    }

    private static Stream<Value> collect(List<Field> fields, List<String> path) {
        return fields.stream().flatMap(field -> {
            boolean matches = field.name().equals(path.get(0));
            boolean isLast = path.size() == 1;
            Stream<Value> inside =
                    collect(field.value().children(), matches && !isLast ? path.subList(1, path.size()) : path);
            // An empty array counts as absent, so that "moves" picks the rounds that have some.
            boolean isEmptyArray = field.value() instanceof Value.Repeat repeat
                    && repeat.children().isEmpty();
            return matches && isLast && !isEmptyArray ? Stream.concat(Stream.of(field.value()), inside) : inside;
        });
    }

    private void number(String name, Function<Candidate, Stream<Long>> values) {
        common.put(
                name,
                new Operand(name, Kind.NUMBER, Set.of(), c -> values.apply(c).map(n -> new Value.Numeric(n, null))));
    }

    private void text(String name, Set<String> choices, Function<Candidate, Stream<String>> values) {
        common.put(
                name, new Operand(name, Kind.TEXT, choices, c -> values.apply(c).map(Value.Text::new)));
    }

    private static Stream<String> spellings(Endpoint endpoint) {
        return Stream.of(endpoint.toString(), endpoint.host(), Integer.toString(endpoint.port()));
    }

    private static Stream<String> hashVerdicts(Message message) {
        return message.hashes().byVerdict().entrySet().stream()
                .filter(e -> e.getValue() > 0)
                .map(Map.Entry::getKey);
    }

    private static Set<String> labels(Enum<?>[] constants) {
        return Stream.of(constants).map(Words::label).collect(Collectors.toSet());
    }
}
