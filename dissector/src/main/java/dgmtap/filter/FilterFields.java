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

/** The names that a filter may use: the built-in ones that all messages have, and the fields of the protocols. */
final class FilterFields {
    /** Selects a protocol's field that has the same name as a built-in one, as in {@code fields.signature}. */
    private static final String FIELD_PREFIX = "fields.";

    private final Map<String, Operand> builtIns = new HashMap<>();
    private final Map<String, Set<Kind>> kinds = new HashMap<>();
    private final Map<String, Set<String>> valueNames = new HashMap<>();

    FilterFields(List<Protocol> protocols) {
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
        addPlaceFields();
        addMessageFields(protocolNames);
        addFindingFields(codes);
    }

    private void addPlaceFields() {
        number("index", input -> input.message().map(Message::index));
        number("packet", input -> Stream.of(input.place().moment().packet()));
        number("connection", input -> Stream.ofNullable(input.place().connection()));
        text(
                "src",
                Set.of(),
                input -> input.message()
                        .flatMap(message -> spellings(message.frame().source())));
        text(
                "dst",
                Set.of(),
                input -> input.message()
                        .flatMap(message -> spellings(message.frame().destination())));
    }

    private void addMessageFields(Set<String> protocolNames) {
        text("sender", Set.of(), input -> input.message().map(Message::sender));
        text("recipient", Set.of(), input -> input.message().map(Message::recipient));
        text("protocol", protocolNames, input -> input.message().map(Message::protocol));
        text(
                "transport",
                Set.of("tcp", "udp"),
                input -> input.message().map(message -> message.frame().isDatagram() ? "udp" : "tcp"));
        text("revision", Set.of(), input -> input.message().map(Message::revision));
        text(
                "type",
                valueNames.getOrDefault("type", Set.of()),
                input -> input.message().map(Message::type));
        text(
                "summary",
                Set.of(),
                input -> input.message().map(message -> message.content().summary()));
        text(
                "signature",
                labels(SignatureVerdict.values()),
                input -> input.message()
                        .flatMap(message -> Stream.ofNullable(message.signature()))
                        .map(Words::label));
        text(
                "hashes",
                HashCounts.NONE.byVerdict().keySet(),
                input -> input.message().flatMap(FilterFields::hashVerdicts));
        builtIns.put(
                "idle",
                new Operand(
                        "idle",
                        Kind.FLAG,
                        Set.of(),
                        input -> input.message().filter(Message::isIdle).map(message -> new Value.Flag(true))));
        builtIns.put(
                "raw",
                new Operand(
                        "raw",
                        Kind.BYTES,
                        Set.of(),
                        input -> input.message()
                                .map(message -> new Value.Blob(message.frame().bytes()))));
    }

    private void addFindingFields(Set<String> codes) {
        text("finding", codes, input -> input.findings().map(Finding::code));
        text(
                "severity",
                labels(Severity.values()),
                input -> input.findings().map(finding -> Words.label(finding.severity())));
        text("culprit", Set.of(), input -> input.findings().flatMap(finding -> Stream.ofNullable(finding.culprit())));
    }

    Set<String> all() {
        Set<String> all = new TreeSet<>(builtIns.keySet());
        all.addAll(kinds.keySet());
        return all;
    }

    /** Returns the named values of a field, or an empty set if it has none. */
    Set<String> valuesOf(String name) {
        Operand builtIn = builtIns.get(name);
        return builtIn != null ? builtIn.valueNames() : valueNames.getOrDefault(name, Set.of());
    }

    /**
     * Returns one operand for each kind that the name has among the protocols. A field matches at any depth, and
     * {@code a.b} matches {@code b} anywhere inside {@code a}.
     *
     * @throws FilterException if the name is not known
     */
    List<Operand> resolve(Token name) throws FilterException {
        Operand builtIn = builtIns.get(name.text());
        if (builtIn != null) {
            return List.of(builtIn);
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
                        input -> collect(input.fields(), path)))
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

    private void number(String name, Function<FilterInput, Stream<Long>> values) {
        builtIns.put(
                name,
                new Operand(
                        name,
                        Kind.NUMBER,
                        Set.of(),
                        input -> values.apply(input).map(n -> new Value.Numeric(n, null))));
    }

    private void text(String name, Set<String> choices, Function<FilterInput, Stream<String>> values) {
        builtIns.put(
                name,
                new Operand(
                        name, Kind.TEXT, choices, input -> values.apply(input).map(Value.Text::new)));
    }

    /** An endpoint matches as address and port, as its address alone, and as its port alone. */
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
