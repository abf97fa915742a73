package dgmtap.ksy.tree;

import java.math.BigInteger;
import java.util.List;

/** A typed expression. */
public sealed interface Expr {
    ValueType type();

    /** A Long, a BigInteger that no long holds, a Double, a Boolean, a String, Bytes or an {@link EnumValue}. */
    record Constant(Object value, ValueType type) implements Expr {}

    /** An attribute of the structure that {@code target} gives, whose type has the index {@code owner}. */
    record Member(Expr target, int owner, int slot, String id, ValueType type, boolean isOfSelf) implements Expr {
        public Member(Expr target, int owner, int slot, String id, ValueType type) {
            this(target, owner, slot, id, type, target instanceof Operation it && it.operator() == Operator.SELF);
        }
    }

    record Operation(Operator operator, List<Expr> operands, ValueType type) implements Expr {}

    static Expr of(Operator operator, ValueType type, Expr... operands) {
        return new Operation(operator, List.of(operands), type);
    }

    static Expr integer(BigInteger value) {
        return new Constant(Integers.narrow(value), ValueType.Simple.INTEGER);
    }
}
