package dgmtap.described.message;

import dgmtap.bytes.ByteRange;
import dgmtap.described.keys.ProtocolKeys;
import dgmtap.ksy.parse.ArrayValue;
import dgmtap.ksy.parse.Field;
import dgmtap.ksy.parse.Struct;
import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.Definition;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Extent;
import dgmtap.ksy.tree.Operator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the fields that give the size of others, by following each {@code size} expression to the fields it adds. */
final class SizeFields {
    private static final int MAX_DEPTH = 8;

    private final ProtocolKeys keys;
    private final IdentityHashMap<Struct, Map<Integer, ByteRange>> measured = new IdentityHashMap<>();

    SizeFields(ProtocolKeys keys, List<Struct> structures, int frameSize) {
        this.keys = keys;
        for (Struct struct : structures) {
            for (Attribute attribute : struct.type().seq()) {
                Field field = Structures.fieldOf(struct, attribute);
                Extent extent =
                        field == null || field.value() instanceof ArrayValue ? null : Layouts.extentOf(field.layout());
                if (field != null && extent != null && extent.size() != null) {
                    follow(struct, extent.size(), FieldRanges.of(field, frameSize), 0);
                }
            }
        }
    }

    private void follow(Struct struct, Expr size, ByteRange range, int depth) {
        if (size instanceof Expr.Operation operation) {
            List<Expr> operands = operation.operands();
            switch (operation.operator()) {
                case ADD, SUBTRACT, CAST -> {
                    boolean isSecond = operation.operator() == Operator.ADD && operands.get(0) instanceof Expr.Constant;
                    follow(struct, operands.get(isSecond ? 1 : 0), range, depth);
                }
                case IF -> {
                    boolean holds = Boolean.TRUE.equals(Structures.valueOf(struct, operands.get(0)));
                    follow(struct, operands.get(holds ? 1 : 2), range, depth);
                }
                default -> {
                    // The size does not grow with a field, one for one.
                }
            }
        } else if (size instanceof Expr.Member member
                && Structures.valueOf(struct, member.target()) instanceof Struct owner) {
            Attribute attribute = owner.type().attributes().get(member.slot());
            Attribute shown = keys.of(owner.type()).show();
            if (attribute.definition() instanceof Definition.Computed computed
                    && (shown == null || shown.slot() != attribute.slot())
                    && depth < MAX_DEPTH) {
                follow(owner, computed.value(), range, depth + 1);
            } else {
                measured.computeIfAbsent(owner, any -> new HashMap<>()).putIfAbsent(attribute.slot(), range);
            }
        }
    }

    /** Returns the bytes whose size an attribute gives, or null if it gives none. */
    @Nullable
    ByteRange measuredBy(Struct struct, Attribute attribute) {
        return measured.getOrDefault(struct, Map.of()).get(attribute.slot());
    }
}
