package dgmtap.ksy.compile;

import dgmtap.ksy.syntax.ExpressionParser;
import dgmtap.ksy.syntax.Syntax;
import dgmtap.ksy.tree.Encodings;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Operator;
import dgmtap.ksy.tree.ValueType;
import dgmtap.ksy.tree.ValueType.Simple;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.ksy.yaml.Yaml;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Resolves the names in expressions, and types them.
 *
 * @param current the type of {@code _}, where that has a meaning
 * @param repeated whether {@code _index} has a meaning
 * @param typeOnly whether only the type of the result is wanted. What is inside a cast is then skipped, so a cast lets
 *     an instance refer to itself in another structure.
 */
record ExpressionChecker(
        TypeInference inference, Scope scope, @Nullable ValueType current, boolean repeated, boolean typeOnly) {
    private static final Expr NOTHING = Expr.of(Operator.NOTHING, Simple.ANY);

    static ExpressionChecker in(TypeInference inference, Scope scope) {
        return new ExpressionChecker(inference, scope, null, false, false);
    }

    static ExpressionChecker forTypeOnly(TypeInference inference, Scope scope) {
        return new ExpressionChecker(inference, scope, null, true, true);
    }

    ExpressionChecker withCurrent(ValueType type) {
        return new ExpressionChecker(inference, scope, type, repeated, typeOnly);
    }

    ExpressionChecker inRepetition(boolean isRepeated) {
        return new ExpressionChecker(inference, scope, current, isRepeated, typeOnly);
    }

    Expr check(Yaml source) {
        return check(ExpressionParser.expression(source), source);
    }

    Expr check(Yaml source, ValueType wanted) {
        return TypeRules.require(wanted, check(source), source);
    }

    @Nullable
    Expr optional(Yaml.Mapping yaml, String key, ValueType wanted) {
        return yaml.has(key) ? check(yaml.require(key), wanted) : null;
    }

    /** Checks the key of a case, which must be comparable with what the switch is on. */
    Expr caseOf(Expr on, Yaml key) {
        Expr value = check(key);
        TypeRules.compare(Operator.EQUAL, on, value, key);
        return value;
    }

    /** Returns the {@code _parent} of the structures that an attribute of this scope reads. */
    Expr parentGivenBy(Declaration attribute) {
        Yaml parent = attribute.yaml.get("parent");
        if (parent == null) {
            return self();
        }
        return parent.text().equals("false") ? NOTHING : check(parent, Simple.ANY_STRUCT);
    }

    Expr check(Syntax syntax, Yaml at) {
        return inference.nested(at, () -> resolve(syntax, at));
    }

    private Expr resolve(Syntax syntax, Yaml at) {
        if (syntax instanceof Syntax.Literal literal) {
            return literal.value();
        } else if (syntax instanceof Syntax.Name name) {
            return name(name.id(), at);
        } else if (syntax instanceof Syntax.EnumMember member) {
            return scope.enumMember(member.enumPath(), member.label(), at);
        } else if (syntax instanceof Syntax.Apply apply) {
            return Operations.apply(apply.operator(), apply.symbol(), checkAll(apply.operands(), at), at);
        } else if (syntax instanceof Syntax.Cast cast) {
            return Expr.of(
                    Operator.CAST,
                    TypeInference.resolve(scope, cast.type(), at),
                    typeOnly ? NOTHING : check(cast.target(), at));
        } else if (syntax instanceof Syntax.Access access) {
            return access(access, at);
        }
        Syntax.SizeOf size = (Syntax.SizeOf) syntax;
        BuiltInType number = BuiltInType.parse(String.join("::", size.type().path()));
        BigInteger bits = number != null
                ? BigInteger.valueOf(number.bits())
                : new StaticSizes(inference, at).of(scope.type(size.type().path(), at));
        return Expr.integer(size.inBits() ? bits : StaticSizes.toBytes(bits));
    }

    List<Expr> checkAll(List<Syntax> all, Yaml at) {
        List<Expr> checked = new ArrayList<>();
        for (Syntax syntax : all) {
            checked.add(check(syntax, at));
        }
        return List.copyOf(checked);
    }

    private Expr self() {
        return Expr.of(Operator.SELF, scope.type);
    }

    private Expr name(String id, Yaml at) {
        if (id.equals("_")) {
            if (current == null) {
                throw at.error("_ has no meaning here", "use it in repeat-until or in valid/expr");
            }
            return Expr.of(Operator.CURRENT, current);
        } else if (id.equals("_index")) {
            if (!repeated) {
                throw at.error("_index has no meaning here", "use it in an attribute that has repeat");
            }
            return Expr.of(Operator.INDEX, Simple.INTEGER);
        }
        return id.equals("_sizeof") ? sizeOf(self(), at) : member(self(), id, at);
    }

    private Expr access(Syntax.Access access, Yaml at) {
        Expr target = check(access.target(), at);
        if (access.id().equals("_sizeof")) {
            return sizeOf(target, at);
        } else if (TypeRules.isStruct(target.type())) {
            if (!access.arguments().isEmpty()) {
                throw at.error(access.id() + " is not a method", "remove the arguments");
            }
            return member(target, access.id(), at);
        }
        List<Expr> arguments = checkAll(access.arguments(), at);
        Expr result = Operations.method(target, access.id(), arguments, at);
        if (target.type() == Simple.BYTES
                && !arguments.isEmpty()
                && arguments.get(0) instanceof Expr.Constant name
                && Encodings.find(name.value().toString()) == null) {
            inference.warnings.add(
                    Meta.unknownEncoding(at, name.value().toString()).getMessage());
        }
        return result;
    }

    private Expr sizeOf(Expr target, Yaml at) {
        StaticSizes sizes = new StaticSizes(inference, at);
        if (target instanceof Expr.Member member) {
            Declaration attribute = Objects.requireNonNull(
                    inference.scopes.get(member.owner()).attributes.get(member.id()));
            if (attribute.kind != Declaration.Kind.PARAMETER && !attribute.isComputed()) {
                return Expr.integer(StaticSizes.toBytes(sizes.of(attribute)));
            }
        }
        if (target.type() instanceof ValueType.StructOf struct) {
            return Expr.integer(StaticSizes.toBytes(sizes.of(inference.scopes.get(struct.index()))));
        }
        throw at.error(target.type() + " has no _sizeof", "use it on a field or a structure");
    }

    private Expr member(Expr target, String id, Yaml at) {
        Scope owner = target.type() instanceof ValueType.StructOf struct ? inference.scopes.get(struct.index()) : null;
        if (id.equals("_io")) {
            return Expr.of(Operator.IO, Simple.STREAM, target);
        } else if (id.equals("_root")) {
            return Expr.of(Operator.ROOT, (owner == null ? scope : owner).topLevel.type, target);
        } else if (id.equals("_parent")) {
            return Expr.of(Operator.PARENT, owner == null ? Simple.ANY_STRUCT : inference.parentOf(owner), target);
        } else if (owner == null) {
            throw at.error(
                    "cannot take " + id + " from a structure that may have several types, or none",
                    "state the type, as in x.as<my_type>." + id);
        }
        Declaration attribute = owner.attributes.get(id);
        if (attribute == null) {
            throw at.error(
                    owner.type + " has no attribute " + id,
                    DescriptionException.suggest(
                            id,
                            owner.attributes.keySet(),
                            "define it, reach it by _parent or _root, or put a string in '\"quotes\"'"));
        }
        return new Expr.Member(target, owner.type.index(), attribute.slot, id, inference.typeOf(attribute));
    }
}
