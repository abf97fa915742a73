package dgmtap.ksy.compile;

import dgmtap.ksy.syntax.ExpressionParser;
import dgmtap.ksy.syntax.Syntax;
import dgmtap.ksy.tree.EnumType;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.ValueType;
import dgmtap.ksy.tree.ValueType.Simple;
import dgmtap.ksy.yaml.Yaml;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Works out the types of attributes and of {@code _parent} on demand, since they may be used before their lines. */
final class TypeInference {
    private static final int MAX_DEPTH = 400;
    private static final int MAX_STEPS = 200_000;
    private static final int MAX_ARRAY_DEPTH = 16;
    private static final Map<String, ValueType> NAMED = Map.of(
            "bool",
            Simple.BOOLEAN,
            "str",
            Simple.STRING,
            "strz",
            Simple.STRING,
            "bytes",
            Simple.BYTES,
            "io",
            Simple.STREAM,
            "struct",
            Simple.ANY_STRUCT,
            "any",
            Simple.ANY);

    final List<Scope> scopes = new ArrayList<>();
    final Set<String> warnings = new LinkedHashSet<>();
    private int depth;
    private int steps;

    /** Runs a step of a recursion whose depth the description decides. */
    <T> T nested(Yaml at, Supplier<T> step) {
        try {
            if (++depth > MAX_DEPTH) {
                throw at.error("expressions depend on each other over " + MAX_DEPTH + " deep", "simplify them");
            } else if (++steps > MAX_STEPS) {
                throw at.error(
                        "the expressions have over " + Words.number(MAX_STEPS) + " terms in all", "shorten them");
            }
            return step.get();
        } finally {
            depth--;
        }
    }

    /** Resolves the type of a parameter or a cast. */
    static ValueType resolve(Scope scope, Syntax.TypeName name, Yaml at) {
        String text = String.join("::", name.path());
        BuiltInType number = BuiltInType.parse(text);
        ValueType type = number != null ? number.valueType() : NAMED.get(text);
        if (type == null) {
            type = scope.type(name.path(), at).type;
        }
        return name.array() ? new ValueType.ArrayOf(type) : type;
    }

    static ValueType arrayOf(ValueType element, Yaml at) {
        int levels = 1;
        for (ValueType inner = element; inner instanceof ValueType.ArrayOf array; inner = array.element()) {
            levels++;
        }
        if (levels > MAX_ARRAY_DEPTH) {
            throw at.error("arrays are nested over " + MAX_ARRAY_DEPTH + " deep", "use types for the inner ones");
        }
        return new ValueType.ArrayOf(element);
    }

    /** Returns the user-defined type that a {@code type} names, or null if it names a built-in one. */
    static @Nullable Scope userType(Scope scope, Yaml name) {
        return BuiltInType.isString(name.text()) || BuiltInType.parse(name.text()) != null
                ? null
                : scope.type(ExpressionParser.call(name).path(), name);
    }

    static @Nullable EnumType enumOf(Declaration attribute) {
        Yaml name = attribute.yaml.get("enum");
        return name == null
                ? null
                : attribute.scope.enumType(ExpressionParser.typeName(name).path(), name);
    }

    ValueType typeOf(Declaration attribute) {
        return attribute.type.get(() -> nested(attribute.yaml, () -> infer(attribute)));
    }

    private ValueType infer(Declaration attribute) {
        EnumType enumType = enumOf(attribute);
        if (attribute.isComputed()) {
            return enumType != null
                    ? enumType
                    : ExpressionChecker.forTypeOnly(this, attribute.scope)
                            .check(attribute.yaml.require("value"))
                            .type();
        } else if (attribute.kind == Declaration.Kind.PARAMETER) {
            Yaml name = attribute.yaml.get("type");
            ValueType type =
                    name == null ? Simple.BYTES : resolve(attribute.scope, ExpressionParser.typeName(name), name);
            return type instanceof ValueType.ArrayOf array
                    ? new ValueType.ArrayOf(withEnum(attribute, array.element()))
                    : withEnum(attribute, type);
        }
        ValueType item = itemTypeOf(attribute);
        return attribute.yaml.has("repeat") ? new ValueType.ArrayOf(item) : item;
    }

    /** Returns the type of what an attribute reads each time. */
    static ValueType itemTypeOf(Declaration attribute) {
        return withEnum(
                attribute,
                attribute.typeNames().stream()
                        .map(name -> {
                            Scope user = userType(attribute.scope, name);
                            return user != null
                                    ? user.type
                                    : resolve(attribute.scope, new Syntax.TypeName(List.of(name.text()), false), name);
                        })
                        .reduce(TypeRules::combine)
                        .orElse(Simple.BYTES));
    }

    private static ValueType withEnum(Declaration attribute, ValueType type) {
        EnumType enumType = enumOf(attribute);
        if (enumType != null && type != Simple.INTEGER && type != Simple.BOOLEAN) {
            throw attribute
                    .yaml
                    .require("enum")
                    .error("an enum needs an integer, but this is " + type, "give it a type such as u1");
        }
        return enumType == null ? type : enumType;
    }

    ValueType parentOf(Scope scope) {
        if (scope.parentType.isComputing()) {
            // A recursive type may hand its own _parent down. The users without a parent key then decide.
            return commonParent(scope.users.stream().filter(user -> !user.yaml.has("parent")));
        }
        return scope.parentType.get(() -> commonParent(scope.users.stream()));
    }

    private ValueType commonParent(Stream<Declaration> users) {
        return users.map(user -> ExpressionChecker.forTypeOnly(this, user.scope).parentGivenBy(user))
                .map(Expr::type)
                .filter(TypeRules::isStruct)
                .reduce(TypeRules::combine)
                .orElse(Simple.ANY_STRUCT);
    }
}
