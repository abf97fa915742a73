package dgmtap.ksy.compile;

import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.ValueType;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.ksy.yaml.Yaml;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.Set;

/**
 * Computes {@code sizeof} and {@code _sizeof}, in bits. It reads only the keys that decide a size, so the other keys of
 * a field may use the size of its own type.
 */
final class StaticSizes {
    private static final BigInteger BYTE = BigInteger.valueOf(Byte.SIZE);

    private final TypeInference inference;
    private final Yaml at;

    StaticSizes(TypeInference inference, Yaml at) {
        this.inference = inference;
        this.at = at;
    }

    static BigInteger toBytes(BigInteger bits) {
        return bits.add(BigInteger.valueOf(Byte.SIZE - 1)).divide(BYTE);
    }

    BigInteger of(Scope type) {
        return type.bitSize.get(() -> {
            BigInteger bits = BigInteger.ZERO;
            for (Declaration field : type.declared(Declaration.Kind.FIELD)) {
                bits = (isBitField(field) ? bits : toBytes(bits).multiply(BYTE)).add(of(field));
            }
            return bits;
        });
    }

    private static boolean isBitField(Declaration field) {
        return field.typeNames().stream()
                .map(name -> BuiltInType.parse(name.text()))
                .anyMatch(number -> number != null && number.letter() == 'b');
    }

    BigInteger of(Declaration attribute) {
        return attribute.bitSize.get(() -> {
            BigInteger item = inference.nested(at, () -> ofItem(attribute));
            BigInteger all = attribute.yaml.has("repeat") ? item.multiply(constant(attribute, "repeat-expr")) : item;
            if (attribute.yaml.has("if") || all.bitLength() > Long.SIZE) {
                throw varies(attribute);
            }
            return all;
        });
    }

    private BigInteger ofItem(Declaration attribute) {
        Yaml.Mapping yaml = attribute.yaml;
        if (yaml.has("size")) {
            return constant(attribute, "size").multiply(BYTE);
        } else if (yaml.has("contents")) {
            return BigInteger.valueOf(
                            LayoutCompiler.bytesOf(yaml.require("contents")).size())
                    .multiply(BYTE);
        } else if (yaml.has("terminator") || yaml.flag("size-eos", false)) {
            throw varies(attribute);
        }
        Set<BigInteger> sizes = new HashSet<>();
        for (Yaml name : attribute.typeNames()) {
            BuiltInType number = BuiltInType.parse(name.text());
            Scope user = TypeInference.userType(attribute.scope, name);
            if (number != null) {
                sizes.add(BigInteger.valueOf(number.bits()));
            } else if (user != null) {
                sizes.add(of(user));
            } else {
                throw varies(attribute);
            }
        }
        if (sizes.size() != 1) {
            throw varies(attribute);
        }
        return sizes.iterator().next();
    }

    private BigInteger constant(Declaration attribute, String key) {
        Expr expr = ExpressionChecker.forTypeOnly(inference, attribute.scope)
                .optional(attribute.yaml, key, ValueType.Simple.INTEGER);
        if (expr instanceof Expr.Constant constant && constant.value() instanceof Long number) {
            return BigInteger.valueOf(number);
        }
        throw varies(attribute);
    }

    private DescriptionException varies(Declaration attribute) {
        return at.error(
                "the size of " + attribute.id + " is not fixed", "calculate it from the fields or from _io.pos");
    }
}
