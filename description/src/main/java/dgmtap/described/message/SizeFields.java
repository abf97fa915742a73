package dgmtap.described.message;

import dgmtap.bytes.ByteRange;
import dgmtap.described.keys.ProtocolKeys;
import dgmtap.described.keys.TypeKeys;
import dgmtap.ksy.parse.ArrayValue;
import dgmtap.ksy.parse.Field;
import dgmtap.ksy.parse.Struct;
import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.Definition;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Extent;
import dgmtap.ksy.tree.ValueType;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the fields that give the size of others, by following each {@code size} expression to the fields it adds. */
final class SizeFields {
    private static final int MAX_DEPTH = 8;
    private static final int MAX_FOLLOWED_INSTANCES = 100_000;

    private final ProtocolKeys keys;
    private final IdentityHashMap<Struct, Map<Integer, ByteRange>> measured = new IdentityHashMap<>();
    private final IdentityHashMap<Struct, Set<Integer>> fixed = new IdentityHashMap<>();
    private int followedCount;

    SizeFields(ProtocolKeys keys, List<Struct> structures, int frameSize) {
        this.keys = keys;
        for (Struct struct : structures) {
            for (Attribute attribute : struct.type().seq()) {
                Field field = Structures.fieldOf(struct, attribute);
                Extent extent =
                        field == null || field.value() instanceof ArrayValue ? null : Layouts.extentOf(field.layout());
                if (field != null
                        && extent != null
                        && extent.size() != null
                        && !follow(struct, extent.size(), FieldRanges.of(field, frameSize), 0)) {
                    fixed.computeIfAbsent(struct, any -> new HashSet<>()).add(attribute.slot());
                }
            }
        }
    }

    /** Notes the field that gives a size. Returns false if the size does not grow with any field, one for one. */
    private boolean follow(Struct struct, Expr size, ByteRange range, int depth) {
        if (size instanceof Expr.Operation operation) {
            List<Expr> operands = operation.operands();
            return switch (operation.operator()) {
                case ADD ->
                    follow(struct, operands.get(0), range, depth) || follow(struct, operands.get(1), range, depth);
                case SUBTRACT, CAST -> follow(struct, operands.get(0), range, depth);
                case IF -> {
                    boolean holds = Boolean.TRUE.equals(Structures.valueOf(struct, operands.get(0)));
                    yield follow(struct, operands.get(holds ? 1 : 2), range, depth);
                }
                // The size of a stream grows by itself.
                case SIZE -> operands.get(0).type() == ValueType.Simple.STREAM;
                default -> false;
            };
        }
        return size instanceof Expr.Member member
                && Structures.valueOf(struct, member.target()) instanceof Struct owner
                && followMember(owner, owner.type().attributes().get(member.slot()), range, depth);
    }

    private boolean followMember(Struct owner, Attribute attribute, ByteRange range, int depth) {
        TypeKeys typeKeys = keys.of(owner.type());
        boolean isShown = typeKeys.show() != null && typeKeys.show().slot() == attribute.slot();
        if (attribute.definition() instanceof Definition.Computed computed && !isShown) {
            return ++followedCount < MAX_FOLLOWED_INSTANCES
                    && depth < MAX_DEPTH
                    && follow(owner, computed.value(), range, depth + 1);
        } else if (attribute.definition() instanceof Definition.Parameter
                || typeKeys.hidden().contains(attribute.id())) {
            return false;
        }
        measured.computeIfAbsent(owner, any -> new HashMap<>()).putIfAbsent(attribute.slot(), range);
        return true;
    }

    /** Whether an attribute has a size that no edit can adjust. */
    boolean isFixed(Struct struct, Attribute attribute) {
        return fixed.getOrDefault(struct, Set.of()).contains(attribute.slot());
    }

    /** Returns the bytes whose size an attribute gives, or null if it gives none. */
    @Nullable
    ByteRange measuredBy(Struct struct, Attribute attribute) {
        return measured.getOrDefault(struct, Map.of()).get(attribute.slot());
    }
}
