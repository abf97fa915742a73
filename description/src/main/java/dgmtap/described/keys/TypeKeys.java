package dgmtap.described.keys;

import dgmtap.ksy.CompiledDescription;
import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.Definition;
import dgmtap.ksy.tree.EnumType;
import dgmtap.ksy.tree.StructType;
import dgmtap.ksy.tree.ValueType;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.ksy.yaml.Yaml;
import dgmtap.text.Sanitiser;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one type says under {@code -dgmtap}. It applies to each structure of that type in a message.
 *
 * @param type gives the message's type
 * @param show the attribute that is shown in place of the structure
 * @param nextPhase gives the connection's phase after the message
 * @param stop whether decoding ends after the message
 * @param hidden the ids of the attributes that the field tree leaves out
 * @param addresses the ids of the byte arrays that are IP addresses
 * @param varying the ids of the attributes that rightly differ from one run to the next
 */
public record TypeKeys(
        @Nullable Formula type,
        @Nullable Template summary,
        @Nullable Attribute show,
        @Nullable Formula nextPhase,
        @Nullable Formula stop,
        List<RuleKeys> rules,
        Set<String> hidden,
        Set<String> addresses,
        Set<String> varying) {

    static final List<String> KEYS =
            List.of("type", "summary", "show", "next-phase", "stop", "rules", "hide", "addresses", "varies");

    static TypeKeys read(CompiledDescription compiled, StructType scope, Yaml.Mapping keys, RootParameters parameters) {
        return new TypeKeys(
                keys.has("type") ? messageType(compiled, scope, keys.require("type")) : null,
                keys.has("summary") ? Template.read(compiled, scope, keys.require("summary")) : null,
                keys.has("show") ? attribute(scope, keys.require("show")) : null,
                keys.has("next-phase") ? phase(compiled, scope, keys.require("next-phase"), parameters) : null,
                keys.has("stop") ? Formula.condition(compiled, scope, keys.require("stop")) : null,
                keys.itemsOf("rules").stream()
                        .map(rule -> RuleKeys.read(compiled, scope, rule.mapping()))
                        .toList(),
                ids(scope, keys.get("hide")),
                ids(scope, keys.get("addresses")),
                ids(scope, keys.get("varies")));
    }

    private static Formula messageType(CompiledDescription compiled, StructType scope, Yaml source) {
        Formula formula = Formula.of(compiled, scope, source);
        ValueType type = formula.expr().type();
        if (!(type instanceof EnumType) && type != ValueType.Simple.STRING && type != ValueType.Simple.INTEGER) {
            throw source.error("the message's type is " + type, "give an enum, a string or an integer");
        }
        return formula;
    }

    private static Formula phase(
            CompiledDescription compiled, StructType scope, Yaml source, RootParameters parameters) {
        EnumType phases = parameters.phaseType();
        if (phases == null) {
            throw source.error("the root type has no phase", "give it a parameter \"phase\" with an enum");
        }
        Formula formula = Formula.of(compiled, scope, source);
        if (!phases.equals(formula.expr().type())) {
            throw source.error("next-phase is " + formula.expr().type(), "give a value of " + phases);
        }
        return formula;
    }

    private static Set<String> ids(StructType scope, @Nullable Yaml names) {
        return names == null
                ? Set.of()
                : names.oneOrMany().stream()
                        .map(name -> attribute(scope, name).id())
                        .collect(Collectors.toUnmodifiableSet());
    }

    /** Returns the field or instance that a key names. */
    static Attribute attribute(StructType scope, Yaml name) {
        Attribute attribute = scope.attribute(name.text());
        if (attribute == null || attribute.definition() instanceof Definition.Parameter) {
            List<String> ids = Stream.concat(scope.seq().stream(), scope.instances().stream())
                    .map(Attribute::id)
                    .toList();
            throw name.error(
                    scope.name() + " has no field " + Sanitiser.quote(name.text()),
                    DescriptionException.suggest(name.text(), ids, "name a field or an instance of this type"));
        }
        return attribute;
    }

    /** Returns the expressions by which a structure of this type can change the phase, or end decoding. */
    public List<Formula> phaseFormulas() {
        return nextPhase == null && stop == null
                ? List.of()
                : Stream.concat(Stream.ofNullable(nextPhase), Stream.ofNullable(stop))
                        .toList();
    }
}
