package dgmtap.ksy.compile;

import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.Definition;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Extent;
import dgmtap.ksy.tree.Layout;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.ksy.yaml.Yaml;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Computes {@code sizeof} and {@code _sizeof}, in bits. */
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
                bits = (read(field).layout() instanceof Layout.Bits
                                ? bits
                                : toBytes(bits).multiply(BYTE))
                        .add(of(field));
            }
            return bits;
        });
    }

    BigInteger of(Declaration attribute) {
        Definition.Read read = read(attribute);
        BigInteger item = inference.nested(at, () -> of(read.layout(), attribute));
        BigInteger all =
                read.repeat() == Definition.Repeat.ONCE ? item : item.multiply(constant(read.limit(), attribute));
        if (all.bitLength() > Long.SIZE) {
            throw varies(attribute);
        }
        return all;
    }

    private Definition.Read read(Declaration attribute) {
        Attribute compiled = inference.nested(at, () -> AttributeCompiler.compile(inference, attribute));
        if (compiled.condition() == null && compiled.definition() instanceof Definition.Read read) {
            return read;
        }
        throw varies(attribute);
    }

    private BigInteger of(Layout layout, Declaration attribute) {
        if (layout instanceof Layout.Int number) {
            return BigInteger.valueOf(number.width()).multiply(BYTE);
        } else if (layout instanceof Layout.Real number) {
            return BigInteger.valueOf(number.width()).multiply(BYTE);
        } else if (layout instanceof Layout.Bits bits) {
            return BigInteger.valueOf(bits.count());
        } else if (layout instanceof Layout.Raw raw) {
            return of(raw.extent(), attribute);
        } else if (layout instanceof Layout.Text text) {
            return of(text.extent(), attribute);
        } else if (layout instanceof Layout.Nested nested) {
            Extent extent = nested.extent();
            return extent != null ? of(extent, attribute) : of(inference.scopes.get(nested.type()));
        }
        Layout.Switch choice = (Layout.Switch) layout;
        Set<BigInteger> sizes = new HashSet<>();
        choice.cases().forEach(option -> sizes.add(of(option.layout(), attribute)));
        if (choice.otherwise() != null) {
            sizes.add(of(choice.otherwise(), attribute));
        }
        if (sizes.size() != 1) {
            throw varies(attribute);
        }
        return sizes.iterator().next();
    }

    private BigInteger of(Extent extent, Declaration attribute) {
        return constant(extent.size(), attribute).multiply(BYTE);
    }

    private BigInteger constant(@Nullable Expr expr, Declaration attribute) {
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
