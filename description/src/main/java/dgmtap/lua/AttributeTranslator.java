package dgmtap.lua;

import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.Definition;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Extent;
import dgmtap.ksy.tree.Layout;
import dgmtap.ksy.tree.Operator;
import dgmtap.ksy.tree.ValueType;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Translates one field or instance to the table that {@code parser.lua} reads it by. */
final class AttributeTranslator {
    /** Evaluating this many nodes of an expression takes about as long as reading a field. */
    private static final int NODES_PER_STEP = 16;

    private final Attribute attribute;
    private final boolean isAddress;
    private final Kinds kinds;
    private final Decoders decoders;
    private final ExpressionTranslator expressions;

    AttributeTranslator(Attribute attribute, boolean isAddress, Kinds kinds, Decoders decoders) {
        this.attribute = attribute;
        this.isAddress = isAddress;
        this.kinds = kinds;
        this.decoders = decoders;
        this.expressions =
                new ExpressionTranslator(kinds, decoders, attribute.yaml().location());
    }

    Lua.Table translate() {
        Lua.Table table =
                new Lua.Table().put("id", Lua.string(attribute.id())).put("condition", required(attribute.condition()));
        if (attribute.definition() instanceof Definition.Computed computed) {
            table.put("kind", Lua.string(kinds.of(attribute.type(), isAddress)))
                    .put("value", expressions.optional(computed.value()));
        } else if (attribute.definition() instanceof Definition.Read read) {
            table.put("io", required(read.stream()))
                    .put("position", required(read.position()))
                    .put("repeats", read.repeat() == Definition.Repeat.ONCE ? null : name(read.repeat()))
                    .put("limit", required(read.limit()))
                    .put("layout", layout(read.layout()));
            if (!read.validations().isEmpty()) {
                table.put("validations", Lua.list(read.validations().stream().map(this::validation)));
            }
        }
        return table.put("cost", 1 + expressions.nodeCount() / NODES_PER_STEP);
    }

    private @Nullable String required(@Nullable Expr expr) {
        return expr == null ? null : expressions.required(expr);
    }

    private static String name(Enum<?> constant) {
        return Lua.string(constant.name().toLowerCase(Locale.ROOT));
    }

    private String validation(Definition.Validation validation) {
        return new Lua.Table()
                .put("holds", expressions.required(validation.condition()))
                .put("wording", Lua.string(validation.wording().replaceAll("[\\s\\p{Cc}]+", " ")))
                .put("operands", Lua.list(validation.operands().stream().map(this::operand)))
                .toString();
    }

    private String operand(Expr operand) {
        return new Lua.Table()
                .put("kind", Lua.string(kinds.of(operand.type(), false)))
                .put("value", expressions.required(operand))
                .toString();
    }

    private Lua.Table layout(Layout layout) {
        if (layout instanceof Layout.Switch choice) {
            return new Lua.Table()
                    .put("switch_on", expressions.optional(choice.on()))
                    .put("cases", Lua.list(choice.cases().stream().map(each -> switchCase(choice.on(), each))))
                    .put("otherwise", choice.otherwise() == null ? null : layout(choice.otherwise()));
        }
        Lua.Table table = new Lua.Table().put("kind", Lua.string(kinds.of(layout, isAddress)));
        if (layout instanceof Layout.Int number) {
            return reader(table, "integer")
                    .put("width", number.width())
                    .flag("signed", number.signed())
                    .put("endian", name(number.endian()));
        } else if (layout instanceof Layout.Real real) {
            return reader(table, "real").put("width", real.width()).put("endian", name(real.endian()));
        } else if (layout instanceof Layout.Bits bits) {
            return reader(table, "bits")
                    .put("count", bits.count())
                    .put("endian", name(bits.littleEndian() ? Layout.Endian.LITTLE : Layout.Endian.BIG));
        } else if (layout instanceof Layout.Raw raw) {
            return reader(table, "bytes").put("extent", extent(raw.extent()));
        } else if (layout instanceof Layout.Text text) {
            return reader(table, "bytes")
                    .put("extent", extent(text.extent()))
                    .put("decode", decoders.of(text.encoding(), attribute.yaml().location()));
        }
        Layout.Nested nested = (Layout.Nested) layout;
        boolean hasOtherParent =
                !(nested.parent() instanceof Expr.Operation parent && parent.operator() == Operator.SELF);
        return reader(table, "structure")
                .put("type", nested.type() + 1)
                .put("extent", nested.extent() == null ? null : extent(nested.extent()))
                .put("arguments", Lua.list(nested.arguments().stream().map(expressions::optional)))
                .put("parent", hasOtherParent ? expressions.optional(nested.parent()) : null);
    }

    private static Lua.Table reader(Lua.Table table, String name) {
        return table.put("reader", Lua.string(name));
    }

    /** The function {@code matches} is given the value of {@code switch-on} as {@code _}. */
    private String switchCase(Expr on, Layout.Case each) {
        Expr isEqual =
                Expr.of(Operator.EQUAL, ValueType.Simple.BOOLEAN, Expr.of(Operator.CURRENT, on.type()), each.value());
        return new Lua.Table()
                .put("matches", expressions.required(isEqual))
                .put("layout", layout(each.layout()))
                .toString();
    }

    private Lua.Table extent(Extent extent) {
        Lua.Table table = new Lua.Table()
                .put("size", required(extent.size()))
                .flag("to_end", extent.toEnd())
                .put("padding", extent.padding() < 0 ? null : extent.padding());
        Extent.Terminator terminator = extent.terminator();
        if (terminator != null) {
            table.put(
                    "terminator",
                    new Lua.Table()
                            .put("bytes", Lua.string(terminator.bytes()))
                            .flag("include", terminator.include())
                            .flag("consume", terminator.consume())
                            .flag("required", terminator.required()));
        }
        Extent.Processing processing = extent.processing();
        if (processing == null) {
            return table;
        } else if (processing.algorithm() == Extent.Algorithm.ZLIB) {
            throw attribute
                    .yaml()
                    .require("process")
                    .error("process: zlib cannot be translated to Lua", "read the field as plain bytes");
        }
        return table.put("process", name(processing.algorithm())).put("argument", required(processing.argument()));
    }
}
