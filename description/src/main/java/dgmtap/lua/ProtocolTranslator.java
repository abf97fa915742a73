package dgmtap.lua;

import dgmtap.described.DescribedProtocol;
import dgmtap.described.framing.Skeleton;
import dgmtap.described.keys.Formula;
import dgmtap.described.keys.ProtocolKeys;
import dgmtap.described.keys.RuleKeys;
import dgmtap.described.keys.Template;
import dgmtap.described.keys.TypeKeys;
import dgmtap.described.message.Layouts;
import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.Definition;
import dgmtap.ksy.tree.Description;
import dgmtap.ksy.tree.EnumType;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Extent;
import dgmtap.ksy.tree.Integers;
import dgmtap.ksy.tree.Operator;
import dgmtap.ksy.tree.StructType;
import dgmtap.ksy.yaml.Location;
import dgmtap.ksy.yaml.Yaml;
import dgmtap.protocol.Transport;
import dgmtap.text.Words;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Translates one description, with its keys under {@code -dgmtap}, to the table that {@code dissectors.lua} takes. */
final class ProtocolTranslator {
    private final DescribedProtocol protocol;
    private final ProtocolKeys keys;
    private final Description forSizes;
    private final MagicNumber magic;
    private final Kinds kinds = new Kinds();
    private final Decoders decoders = new Decoders();

    ProtocolTranslator(DescribedProtocol protocol) {
        this.protocol = protocol;
        this.keys = protocol.keys();
        this.magic = MagicNumber.of(keys.description().root());
        this.forSizes = Skeleton.of(keys.description(), Set.of(), List.of());
    }

    /** Returns the body of a Lua function that returns the table. */
    String translate() {
        List<StructType> types = keys.description().types();
        // Each type is made by a function of its own, since Lua limits the constants and functions within one.
        String typeTables = types.stream()
                .map(type -> "types[%s] = (function() return %s end)()\n".formatted(type.index() + 1, type(type)))
                .collect(Collectors.joining());
        Yaml.Mapping meta = keys.compiled().meta();
        Expr recognise = keys.recognise();
        Lua.Table table = new Lua.Table()
                .put("name", Lua.string(keys.name()))
                .put("title", Lua.label(meta.get("title") instanceof Yaml.Scalar title ? title.value() : keys.name()))
                .put(
                        "transports",
                        Lua.list(protocol.transports().stream().sorted().map(this::transport)))
                .put("recognise", recognise == null ? null : at(meta.location()).required(recognise))
                .put("magic", magic.searchText())
                .put("phases", Lua.list(phases()))
                .flag("has_types", typeExpressions().findAny().isPresent())
                .put("stated_types", Lua.list(typeExpressions().flatMap(ProtocolTranslator::statedTypes)))
                .put("fields", new FieldCatalogue(keys, kinds).table())
                .put("enums", "enums")
                .put("types", "types");
        return "local enums = %s\nlocal decoders = %s\nlocal types = {}\n%sreturn %s\n"
                .formatted(kinds.enumTable(), decoders.table(), typeTables, table);
    }

    private ExpressionTranslator at(Location location) {
        return new ExpressionTranslator(kinds, decoders, location);
    }

    private String transport(Transport transport) {
        Stream<String> ports = keys.ports().stream()
                .filter(port -> port.transport() == transport)
                .map(port -> Integer.toString(port.number()));
        return new Lua.Table()
                .put("name", Lua.string(Words.label(transport)))
                .put("ports", Lua.list(ports))
                .toString();
    }

    /** Whether the end of a frame cannot be trusted if this attribute is not valid. */
    private boolean decidesSize(StructType type, Attribute attribute) {
        Attribute inSkeleton = forSizes.type(type.index()).attributes().get(attribute.slot());
        boolean isMagic = type.index() == 0 && attribute.slot() == type.params().size() && magic.exists();
        return isMagic
                || (inSkeleton.definition() instanceof Definition.Read read
                        && !read.validations().isEmpty());
    }

    /** A description without phases is given one. */
    private Stream<String> phases() {
        Attribute phase = keys.description().root().attribute("phase");
        if (!keys.parameters().hasPhases() || phase == null || !(phase.type() instanceof EnumType type)) {
            return Stream.of("0");
        } else if (!type.members().keySet().stream().allMatch(ExpressionTranslator::isExactInLua)) {
            throw phase.yaml().error("a phase of over 53 bits cannot be translated to Lua", "number the phases from 0");
        }
        return type.members().keySet().stream()
                .sorted(Comparator.comparing(Integers::widen))
                .map(Object::toString);
    }

    private Stream<Expr> typeExpressions() {
        return keys.description().types().stream()
                .flatMap(type -> Stream.ofNullable(keys.of(type).type()))
                .map(Formula::expr);
    }

    /** Returns the names that the description itself gives to types, as the entries of a Lua set. */
    private static Stream<String> statedTypes(Expr expr) {
        if (expr instanceof Expr.Operation choice && choice.operator() == Operator.IF) {
            return choice.operands().stream().skip(1).flatMap(ProtocolTranslator::statedTypes);
        }
        return expr instanceof Expr.Constant constant && constant.value() instanceof String name
                ? Stream.of("[" + Lua.string(name) + "] = true")
                : Stream.empty();
    }

    private Lua.Table type(StructType type) {
        TypeKeys typeKeys = keys.of(type);
        Expr littleEndian = type.littleEndian();
        return new Lua.Table()
                .put("name", Lua.string(type.name()))
                .put("top_level", type.topLevel() + 1)
                .put("params", Lua.list(type.params().stream().map(each -> Lua.string(each.id()))))
                .put(
                        "is_little",
                        littleEndian == null ? null : at(type.yaml().location()).optional(littleEndian))
                .put("seq", Lua.list(type.seq().stream().map(each -> attribute(type, each))))
                .put("instances", Lua.list(type.instances().stream().map(each -> attribute(type, each))))
                .put("message_type", typeKeys.type() == null ? null : withKind(typeKeys.type()))
                .put("summary", typeKeys.summary() == null ? null : template(type, typeKeys.summary()))
                .put(
                        "show",
                        typeKeys.show() == null
                                ? null
                                : Lua.string(typeKeys.show().id()))
                .put("next_phase", function(typeKeys.nextPhase()))
                .put("stop", function(typeKeys.stop()))
                .put("rules", Lua.list(typeKeys.rules().stream().map(rule -> rule(type, rule))));
    }

    private String attribute(StructType type, Attribute attribute) {
        TypeKeys typeKeys = keys.of(type);
        boolean isHidden = typeKeys.hidden().contains(attribute.id());
        boolean isType =
                typeKeys.type() != null && attribute.id().equals(typeKeys.type().ownMember());
        boolean isConstant = attribute.yaml().has("contents");
        return new AttributeTranslator(attribute, typeKeys.addresses().contains(attribute.id()), kinds, decoders)
                .translate()
                .flag("hidden", isHidden)
                .flag("in_summary", !isHidden && !isType && !isConstant && !isSize(type, attribute))
                .flag("decides_size", decidesSize(type, attribute))
                .toString();
    }

    private static boolean isSize(StructType type, Attribute attribute) {
        return type.seq().stream().anyMatch(other -> {
            Extent extent = other.definition() instanceof Definition.Read read ? Layouts.extentOf(read.layout()) : null;
            return extent != null && extent.size() != null && adds(extent.size(), type, attribute);
        });
    }

    private static boolean adds(Expr size, StructType type, Attribute attribute) {
        if (size instanceof Expr.Operation sum
                && (sum.operator() == Operator.ADD || sum.operator() == Operator.SUBTRACT)) {
            return adds(sum.operands().get(0), type, attribute);
        }
        return size instanceof Expr.Member member
                && (member.owner() == type.index()
                        ? member.slot() == attribute.slot()
                        : adds(member.target(), type, attribute));
    }

    private @Nullable String function(@Nullable Formula formula) {
        return formula == null ? null : at(formula.location()).optional(formula.expr());
    }

    private Lua.Table withKind(Formula formula) {
        return new Lua.Table()
                .put("kind", Lua.string(kinds.of(formula.expr().type(), false)))
                .put("value", function(formula));
    }

    private String rule(StructType scope, RuleKeys rule) {
        return new Lua.Table()
                .put("code", Lua.string(rule.rule().code()))
                .put("severity", Lua.string(Words.label(rule.rule().severity())))
                .put("when", function(rule.when()))
                .put(
                        "field",
                        rule.field() == null ? null : Lua.string(rule.field().id()))
                .put("says", template(scope, rule.says()))
                .toString();
    }

    private String template(StructType scope, Template template) {
        return Lua.list(template.words().stream()
                .map(word -> Lua.list(word.stream().map(part -> part(scope, part)))));
    }

    private String part(StructType scope, Template.Part part) {
        if (!(part instanceof Template.Placeholder placeholder)) {
            return Lua.string(((Template.Literal) part).text());
        }
        String id = placeholder.value().ownMember();
        Attribute member = id == null ? null : scope.attribute(id);
        Lua.Table table = member == null || member.definition() instanceof Definition.Parameter
                ? withKind(placeholder.value())
                : new Lua.Table().put("id", Lua.string(member.id()));
        return table.put("condition", function(placeholder.condition())).toString();
    }
}
