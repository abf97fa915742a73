package dgmtap.ksy.compile;

import dgmtap.ksy.syntax.ExpressionParser;
import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.Description;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Operator;
import dgmtap.ksy.tree.StructType;
import dgmtap.ksy.tree.ValueType;
import dgmtap.ksy.tree.ValueType.Simple;
import dgmtap.ksy.yaml.Yaml;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Compiles the files of a description. The first mistake is thrown as a {@link DescriptionException}. */
public final class DescriptionCompiler {
    private static final int MAX_ENDIAN_CASES = 100;

    private final TypeInference inference = new TypeInference();

    /** Declares the names of all files, of which the first is the main one. */
    public DescriptionCompiler(List<Yaml> files) {
        Map<String, Scope> topLevel = new HashMap<>();
        for (Yaml file : files) {
            Yaml id = file.mapping().require("meta").mapping().require("id");
            Scope scope = new Scope(Names.of(id), file.mapping(), null, topLevel, inference.scopes);
            Scope earlier = topLevel.put(id.text(), scope);
            if (earlier != null) {
                throw id.error(earlier.yaml.location().file() + " has the same id", "change one of them");
            }
        }
        inference.scopes.forEach(scope -> scope.attributes.values().forEach(DescriptionCompiler::recordUses));
    }

    private static void recordUses(Declaration attribute) {
        AttributeCompiler.checkKeys(attribute);
        if (attribute.kind != Declaration.Kind.PARAMETER) {
            for (Yaml name : attribute.typeNames()) {
                Scope used = TypeInference.userType(attribute.scope, name);
                if (used != null && used.topLevel.equals(attribute.scope.topLevel)) {
                    used.users.add(attribute);
                }
            }
        }
    }

    public Description compile() {
        return new Description(inference.scopes.stream().map(this::compile).toList());
    }

    private StructType compile(Scope scope) {
        ExpressionChecker checker = ExpressionChecker.in(inference, scope);
        List<Attribute> all = scope.attributes.values().stream()
                .map(attribute -> AttributeCompiler.compile(inference, attribute))
                .toList();
        int seqStart = scope.declared(Declaration.Kind.PARAMETER).size();
        int seqEnd = seqStart + scope.declared(Declaration.Kind.FIELD).size();
        Expr littleEndian =
                scope.yaml.get("meta") instanceof Yaml.Mapping meta && meta.get("endian") instanceof Yaml.Mapping choice
                        ? littleEndian(choice, checker)
                        : null;
        return new StructType(
                scope.type.index(),
                scope.type.name(),
                scope.topLevel.type.index(),
                List.copyOf(all.subList(0, seqStart)),
                List.copyOf(all.subList(seqStart, seqEnd)),
                List.copyOf(all.subList(seqEnd, all.size())),
                all,
                littleEndian,
                checker.optional(scope.yaml, "to-string", Simple.STRING),
                scope.yaml);
    }

    /** Turns the switch of {@code meta/endian} into a chain of conditions, which has no value if no case fits. */
    private static Expr littleEndian(Yaml.Mapping choice, ExpressionChecker checker) {
        choice.allowOnly(List.of("switch-on", "cases"));
        Expr on = checker.check(choice.require("switch-on"));
        Yaml.Mapping cases = choice.require("cases").mapping();
        if (cases.entries().size() > MAX_ENDIAN_CASES) {
            throw cases.error("the byte order has over " + MAX_ENDIAN_CASES + " cases", "use the default case, _");
        }
        Expr result = cases.has("_") ? order(cases.require("_")) : Expr.of(Operator.NOTHING, Simple.BOOLEAN);
        List<Yaml.Entry> lastFirst = new ArrayList<>(cases.entries());
        Collections.reverse(lastFirst);
        for (Yaml.Entry entry : lastFirst) {
            if (!entry.key().value().equals("_")) {
                Expr fits = Expr.of(Operator.EQUAL, Simple.BOOLEAN, on, checker.caseOf(on, entry.key()));
                result = Expr.of(Operator.IF, Simple.BOOLEAN, fits, order(entry.value()), result);
            }
        }
        return result;
    }

    private static Expr order(Yaml source) {
        return new Expr.Constant(Meta.isLittle(source), Simple.BOOLEAN);
    }

    public int typeIndex(Yaml name) {
        return inference
                .scopes
                .get(0)
                .type(ExpressionParser.typeName(name).path(), name)
                .type
                .index();
    }

    public Expr expression(int typeIndex, Yaml source, ValueType wanted) {
        return ExpressionChecker.in(inference, inference.scopes.get(typeIndex)).check(source, wanted);
    }

    public List<String> warnings() {
        return List.copyOf(inference.warnings);
    }
}
