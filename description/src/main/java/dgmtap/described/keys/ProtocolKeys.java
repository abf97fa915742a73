package dgmtap.described.keys;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Rule;
import dgmtap.ksy.CompiledDescription;
import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.Description;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.StructType;
import dgmtap.ksy.yaml.Yaml;
import dgmtap.protocol.Port;
import dgmtap.text.Sanitiser;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A description with all that it says under {@code -dgmtap}. It is immutable. */
public final class ProtocolKeys {
    private static final String KEY = "-dgmtap";
    private static final List<String> META_KEYS = Stream.concat(
                    Stream.of("ports", "recognise", "pairs"), TypeKeys.KEYS.stream())
            .toList();

    private final CompiledDescription compiled;
    private final String name;
    private final RootParameters parameters;
    private final List<Port> ports = new ArrayList<>();
    private final List<PairKeys> pairs = new ArrayList<>();
    private final List<TypeKeys> types = new ArrayList<>();
    private final Map<String, Rule> rules = new LinkedHashMap<>();
    private final @Nullable Expr recognise;

    /** Throws {@link DescriptionException} for a mistake in the keys. */
    public ProtocolKeys(CompiledDescription compiled) {
        this.compiled = compiled;
        this.name = compiled.meta().require("id").text();
        StructType root = compiled.description().root();
        this.parameters = new RootParameters(root);
        for (StructType type : compiled.description().types()) {
            Yaml.Mapping keys = keysOf(type);
            keys.allowOnly(type.index() == type.topLevel() ? META_KEYS : TypeKeys.KEYS);
            types.add(TypeKeys.read(compiled, type, keys, parameters));
        }
        types.forEach(type -> type.rules().forEach(this::addRule));
        Yaml.Mapping keys = keysOf(root);
        if (keys.has("ports")) {
            keys.require("ports").oneOrMany().forEach(port -> ports.add(port(port)));
        }
        keys.itemsOf("pairs").forEach(pair -> pairs.add(PairKeys.read(compiled, pair.mapping())));
        this.recognise = keys.has("recognise") ? compiled.condition(root, keys.require("recognise")) : null;
    }

    private static Yaml.Mapping keysOf(StructType type) {
        Yaml.Mapping yaml = type.yaml();
        Yaml inMeta = yaml.has("meta") ? yaml.require("meta").mapping().get(KEY) : null;
        Yaml inType = yaml.get(KEY);
        if (inMeta != null && inType != null) {
            throw inType.error("this type has -dgmtap twice", "move these keys to the one under meta");
        }
        for (Attribute attribute : type.attributes()) {
            if (attribute.yaml().has(KEY)) {
                throw attribute.yaml().require(KEY).error("a field cannot have -dgmtap", "move it to the field's type");
            }
        }
        Yaml keys = inMeta != null ? inMeta : inType;
        return keys == null ? new Yaml.Mapping(yaml.location(), Map.of()) : keys.mapping();
    }

    private static Port port(Yaml yaml) {
        try {
            return Port.parse(yaml.text());
        } catch (IllegalArgumentException e) {
            throw yaml.error(Sanitiser.quote(yaml.text()) + " is no port", "write it as tcp/7450 or udp/7450");
        }
    }

    private void addRule(RuleKeys keys) {
        if (!CommonRules.ALL.contains(keys.rule())) {
            rules.putIfAbsent(keys.rule().code(), keys.rule());
        }
    }

    public CompiledDescription compiled() {
        return compiled;
    }

    public Description description() {
        return compiled.description();
    }

    /** Returns the description's {@code id}, which is the protocol's name. */
    public String name() {
        return name;
    }

    public RootParameters parameters() {
        return parameters;
    }

    public List<Port> ports() {
        return Collections.unmodifiableList(ports);
    }

    public List<PairKeys> pairs() {
        return Collections.unmodifiableList(pairs);
    }

    /** Returns the condition that a first message of this protocol meets, or null if it is known only by its port. */
    public @Nullable Expr recognise() {
        return recognise;
    }

    public TypeKeys of(StructType type) {
        return types.get(type.index());
    }

    /** Returns the rules with codes of the description's own. */
    public List<Rule> rules() {
        return List.copyOf(rules.values());
    }
}
