package dgmtap.lua;

import dgmtap.bytes.Bytes;
import dgmtap.ksy.tree.Definition;
import dgmtap.ksy.tree.EnumValue;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Operator;
import dgmtap.ksy.tree.StructType;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The constants that the first field of every frame must be one of. There are none if it may have any value. */
record MagicNumber(List<Object> choices) {
    static MagicNumber of(StructType root) {
        if (!root.seq().isEmpty()
                && root.seq().get(0).condition() == null
                && root.seq().get(0).definition() instanceof Definition.Read read
                && read.validations().size() == 1
                && read.validations().get(0).condition() instanceof Expr.Operation test
                && (test.operator() == Operator.EQUAL || test.operator() == Operator.ONE_OF)
                && test.operands().get(0) instanceof Expr.Operation item
                && item.operator() == Operator.CURRENT
                && test.operands().stream().skip(1).allMatch(MagicNumber::isPlainConstant)) {
            return new MagicNumber(test.operands().stream()
                    .skip(1)
                    .map(choice -> ((Expr.Constant) choice).value())
                    .toList());
        }
        return new MagicNumber(List.of());
    }

    private static boolean isPlainConstant(Expr expr) {
        return expr instanceof Expr.Constant constant && !(constant.value() instanceof EnumValue);
    }

    boolean exists() {
        return !choices.isEmpty();
    }

    /** Returns a Lua string of the bytes that all choices start with, or null if those are too few to search for. */
    @Nullable
    String searchText() {
        List<Bytes> all = choices.stream().map(MagicNumber::bytesOf).toList();
        return all.stream()
                .filter(start -> start.size() > 1 && all.stream().allMatch(each -> each.startsWith(start)))
                .findFirst()
                .map(Lua::string)
                .orElse(null);
    }

    private static Bytes bytesOf(Object constant) {
        if (constant instanceof String text) {
            return Bytes.wrap(text.getBytes(StandardCharsets.UTF_8));
        }
        return constant instanceof Bytes bytes ? bytes : Bytes.EMPTY;
    }
}
