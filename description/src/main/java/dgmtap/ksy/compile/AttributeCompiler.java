package dgmtap.ksy.compile;

import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.Definition;
import dgmtap.ksy.tree.Definition.Repeat;
import dgmtap.ksy.tree.Definition.Validation;
import dgmtap.ksy.tree.EnumType;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Operator;
import dgmtap.ksy.tree.ValueType;
import dgmtap.ksy.tree.ValueType.Simple;
import dgmtap.ksy.yaml.Yaml;
import dgmtap.text.Sanitiser;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Compiles a parameter, a field or an instance. */
final class AttributeCompiler {
    private static final List<String> OF_PARAMETERS = List.of("id", "type", "enum", "doc", "doc-ref");
    private static final List<String> OF_VALUES = List.of("value", "if", "enum", "doc", "doc-ref");
    private static final List<String> OF_FIELDS = List.of(
            "id",
            "doc",
            "doc-ref",
            "type",
            "if",
            "size",
            "size-eos",
            "contents",
            "terminator",
            "include",
            "consume",
            "eos-error",
            "pad-right",
            "encoding",
            "enum",
            "process",
            "parent",
            "valid",
            "repeat",
            "repeat-expr",
            "repeat-until");
    private static final List<String> OF_INSTANCES =
            Stream.concat(OF_FIELDS.stream(), Stream.of("pos", "io", "value")).toList();

    private final Declaration attribute;
    private final Yaml.Mapping yaml;
    private final ExpressionChecker checker;

    private AttributeCompiler(TypeInference inference, Declaration attribute) {
        this.attribute = attribute;
        this.yaml = attribute.yaml;
        this.checker = ExpressionChecker.in(inference, attribute.scope);
    }

    static void checkKeys(Declaration attribute) {
        attribute.yaml.allowOnly(
                switch (attribute.kind) {
                    case PARAMETER -> OF_PARAMETERS;
                    case FIELD -> OF_FIELDS;
                    case INSTANCE -> attribute.isComputed() ? OF_VALUES : OF_INSTANCES;
                });
    }

    static Attribute compile(TypeInference inference, Declaration attribute) {

        AttributeCompiler compiler = new AttributeCompiler(inference, attribute);
        return new Attribute(
                attribute.id,
                attribute.slot,
                inference.typeOf(attribute),
                compiler.checker.optional(attribute.yaml, "if", Simple.BOOLEAN),
                compiler.definition(),
                attribute.yaml);
    }

    private Definition definition() {
        if (attribute.kind == Declaration.Kind.PARAMETER) {
            return new Definition.Parameter();
        } else if (attribute.isComputed()) {
            EnumType enumType = TypeInference.enumOf(attribute);
            Expr value = checker.check(yaml.require("value"), enumType == null ? Simple.ANY : Simple.INTEGER);
            return new Definition.Computed(enumType == null ? value : Expr.of(Operator.TO_ENUM, enumType, value));
        }
        Repeat repeat = repeat();
        ExpressionChecker ofItems = checker.inRepetition(repeat != Repeat.ONCE);
        ValueType itemType = TypeInference.itemTypeOf(attribute);
        Expr limit = switch (repeat) {
            case COUNT -> checker.check(yaml.require("repeat-expr"), Simple.INTEGER);
            case UNTIL -> ofItems.withCurrent(itemType).check(yaml.require("repeat-until"), Simple.BOOLEAN);
            case ONCE, TO_END -> null;
        };
        return new Definition.Read(
                new LayoutCompiler(attribute, ofItems).compile(),
                repeat,
                limit,
                checker.optional(yaml, "pos", Simple.INTEGER),
                checker.optional(yaml, "io", Simple.STREAM),
                validations(ofItems.withCurrent(itemType), Expr.of(Operator.CURRENT, itemType)));
    }

    private Repeat repeat() {
        String kind = yaml.has("repeat") ? yaml.require("repeat").text() : "";
        Repeat repeat = switch (kind) {
            case "" -> Repeat.ONCE;
            case "expr" -> Repeat.COUNT;
            case "until" -> Repeat.UNTIL;
            case "eos" -> Repeat.TO_END;
            default ->
                throw yaml.require("repeat")
                        .error(Sanitiser.quote(kind) + " is no kind of repetition", "write eos, expr or until");
        };
        for (String other : List.of("expr", "until")) {
            Yaml stray = yaml.get("repeat-" + other);
            if (stray != null && !kind.equals(other)) {
                throw stray.error(
                        "repeat-" + other + " needs \"repeat: " + other + "\"", "add that, or remove this key");
            }
        }
        return repeat;
    }

    private List<Validation> validations(ExpressionChecker ofItem, Expr item) {
        List<Validation> all = new ArrayList<>();
        Yaml contents = yaml.get("contents");
        if (contents != null) {
            Expr expected = new Expr.Constant(LayoutCompiler.bytesOf(contents), Simple.BYTES);
            all.add(comparison(Operator.EQUAL, "", item, expected, contents));
        }
        Yaml valid = yaml.get("valid");
        if (valid instanceof Yaml.Mapping demands) {
            demands.allowOnly(List.of("eq", "min", "max", "any-of", "in-enum", "expr"));
            demands.entries().stream()
                    .filter(entry -> !entry.key().value().startsWith("-"))
                    .forEach(entry -> all.add(validation(entry.key().value(), entry.value(), ofItem, item)));
        } else if (valid != null) {
            all.add(validation("eq", valid, ofItem, item));
        }
        return List.copyOf(all);
    }

    private static Validation validation(String key, Yaml source, ExpressionChecker ofItem, Expr item) {
        return switch (key) {
            case "eq" -> comparison(Operator.EQUAL, "", item, ofItem.check(source), source);
            case "min" -> comparison(Operator.GREATER_OR_EQUAL, "at least ", item, ofItem.check(source), source);
            case "max" -> comparison(Operator.LESS_OR_EQUAL, "at most ", item, ofItem.check(source), source);
            case "any-of" -> {
                List<Expr> options = source.list().stream()
                        .map(option -> ofItem.caseOf(item, option))
                        .toList();
                List<Expr> operands =
                        Stream.concat(Stream.of(item), options.stream()).toList();
                yield new Validation(new Expr.Operation(Operator.ONE_OF, operands, Simple.BOOLEAN), "one of ", options);
            }
            case "in-enum" -> {
                if (!source.bool()) {
                    throw source.error("in-enum can only be true", "remove it");
                } else if (!(item.type() instanceof EnumType)) {
                    throw source.error("in-enum needs an enum", "add \"enum: ...\" to the attribute");
                }
                yield new Validation(
                        Expr.of(Operator.IS_MEMBER, Simple.BOOLEAN, item), "a member of " + item.type(), List.of());
            }
            default ->
                new Validation(
                        ofItem.check(source, Simple.BOOLEAN),
                        "a value with " + source.text().strip(),
                        List.of());
        };
    }

    private static Validation comparison(Operator operator, String wording, Expr item, Expr bound, Yaml at) {
        return new Validation(TypeRules.compare(operator, item, bound, at), wording, List.of(bound));
    }
}
