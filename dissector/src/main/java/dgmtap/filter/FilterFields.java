package dgmtap.filter;

import static java.util.Objects.requireNonNull;

import dgmtap.field.Value;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Rule;
import dgmtap.finding.Severity;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.protocol.Vocabulary.Kind;
import dgmtap.stream.Endpoint;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The names that a filter may use: the built-in ones that all messages have, and the fields of the protocols. */
final class FilterFields {
    /** Selects a protocol's field that has the same name as a built-in one, as in {@code fields.signature}. */
    private static final String FIELD_PREFIX = "fields.";

    private final Map<String, Operand> builtIns = new HashMap<>();
    private final Map<String, Protocol> protocolsByName = new HashMap<>();
    private final ProtocolFields declared;

    FilterFields(List<Protocol> protocols) {
        declared = new ProtocolFields(protocols);
        Set<String> codes = CommonRules.ALL.stream().map(Rule::code).collect(Collectors.toCollection(HashSet::new));
        for (Protocol protocol : protocols) {
            protocol.names().forEach(name -> protocolsByName.put(name, protocol));
            protocol.rules().forEach(rule -> codes.add(rule.code()));
        }
        PacketFields.all().forEach(operand -> builtIns.put(operand.name(), operand));
        addPlaceFields();
        addMessageFields(protocolsByName.keySet());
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
        text("type", declared.valueNames("type"), input -> input.message().map(Message::type));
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

    /** Returns the names without a protocol's prefix. */
    private Set<String> all() {
        Set<String> all = new TreeSet<>(builtIns.keySet());
        all.addAll(declared.names());
        all.addAll(protocolsByName.keySet());
        PacketFields.LAYERS.forEach(layer -> all.add(layer.name()));
        return all;
    }

    /** Returns the names that may complete a word. Those with a protocol's prefix come only once it is typed. */
    Set<String> namesFor(String word) {
        String protocol = prefixOf(word);
        ProtocolFields fields = protocol == null ? declared : fieldsOf(protocol);
        int start =
                protocol != null ? protocol.length() + 1 : word.startsWith(FIELD_PREFIX) ? FIELD_PREFIX.length() : 0;
        int end = start + fields.lastStep(word.substring(start));
        Set<String> names = start == 0 ? all() : new TreeSet<>();
        fields.names().forEach(name -> {
            names.add(word.substring(0, start) + name);
            names.add(word.substring(0, end) + name);
        });
        return names;
    }

    /** Returns the named values of a field, or an empty set if it has none or is not known. */
    Set<String> valuesOf(String name) {
        return operandsOf(name).stream()
                .flatMap(operand -> operand.valueNames().stream())
                .collect(Collectors.toSet());
    }

    /** Returns the built-in name that a name stands for, as "sender" for "dgmt.sender", or else the name itself. */
    String plainName(String name) {
        String protocol = prefixOf(name);
        return name.equals("frame.number") ? "packet" : protocol == null ? name : name.substring(protocol.length() + 1);
    }

    /**
     * Returns what a name may stand for, the likeliest first. A comparison uses those that its literal suits.
     *
     * @throws FilterException if the name is not known
     */
    List<Operand> resolve(Token name) throws FilterException {
        List<Operand> operands = operandsOf(name.text());
        if (operands.isEmpty()) {
            throw unknown(name);
        }
        return operands;
    }

    /** Does the same as {@link #resolve}, for a name whose values are printed. */
    List<Operand> resolveForOutput(Token name) throws FilterException {
        // These have three spellings for a filter to match, and only the first, which is whole, is printed.
        boolean isEndpoint = name.is("src", "dst");
        return resolve(name).stream()
                .map(operand -> isEndpoint
                        ? new Operand(
                                operand.name(),
                                operand.kind(),
                                Set.of(),
                                input -> operand.values().apply(input).limit(1))
                        : operand)
                .toList();
    }

    private List<Operand> operandsOf(String name) {
        Operand builtIn = builtIns.get(name);
        String protocol = prefixOf(name);
        if (builtIn != null) {
            return name.equals("type") ? List.of(builtIn, typeNumber()) : List.of(builtIn);
        } else if (name.startsWith(FIELD_PREFIX)) {
            return declared.resolve(name.substring(FIELD_PREFIX.length()));
        }
        List<Operand> operands = new ArrayList<>();
        if (protocol != null) {
            operandsIn(fieldsOf(protocol), name.substring(protocol.length() + 1))
                    .forEach(operand -> operands.add(operand.within(protocol)));
        } else if (protocolsByName.containsKey(name)) {
            operands.add(
                    new Operand(name, Kind.GROUP, Set.of(), input -> Stream.of(new Value.Text(name))).within(name));
        }
        PacketFields.LAYERS.stream().filter(layer -> layer.name().equals(name)).forEach(operands::add);
        if (protocol == null || operands.isEmpty()) {
            operands.addAll(declared.resolve(name));
        }
        return operands;
    }

    /** After a protocol's prefix, its own fields come before the built-in names, as they would in Wireshark. */
    private List<Operand> operandsIn(ProtocolFields own, String name) {
        if (name.equals("type")) {
            Operand typeName = requireNonNull(builtIns.get(name));
            return List.of(typeNumber(), new Operand(name, Kind.TEXT, own.valueNames(name), typeName.values()));
        }
        return Stream.concat(own.resolve(name).stream(), Stream.ofNullable(builtIns.get(name)))
                .toList();
    }

    private static Operand typeNumber() {
        return new Operand(
                "type",
                Kind.NUMBER,
                Set.of(),
                input -> input.message()
                        .flatMap(message -> TypeNumber.of(message, input.fields()).stream())
                        .map(number -> new Value.Numeric(number, null)));
    }

    /** Returns the protocol whose name and a dot begin this name, or null. */
    private @Nullable String prefixOf(String name) {
        String first = name.substring(0, Math.max(0, name.indexOf('.')));
        return protocolsByName.containsKey(first) ? first : null;
    }

    private ProtocolFields fieldsOf(String protocol) {
        return new ProtocolFields(List.of(requireNonNull(protocolsByName.get(protocol))));
    }

    private FilterException unknown(Token name) {
        String text = name.text();
        String protocol = prefixOf(text);
        ProtocolFields fields = protocol == null ? declared : fieldsOf(protocol);
        int start =
                protocol != null ? protocol.length() + 1 : text.startsWith(FIELD_PREFIX) ? FIELD_PREFIX.length() : 0;
        start += fields.lastStep(text.substring(start));
        String rest = text.substring(start);
        String step = rest.split("\\.", 2)[0];
        Set<String> known = protocol == null ? all() : fields.names();
        // The first step is corrected alone only if it is wrong: "tcp.flags" is not a misspelling of "tcp".
        String hint = Words.nearest(rest, known)
                .or(() -> known.contains(step) ? Optional.empty() : Words.nearest(step, known))
                .map(near -> "; did you mean " + near + "?")
                .orElse("");
        return new FilterException(
                name.column() + start,
                (protocol == null ? "there is" : protocol + " has") + " no field "
                        + Sanitiser.quote(start == 0 ? rest : step) + hint);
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
