package dgmtap.ksy.syntax;

import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Operator;
import java.util.List;

/** An expression as it was written. */
public sealed interface Syntax {
    record Literal(Expr value) implements Syntax {}

    record Name(String id) implements Syntax {}

    /** A member of an enum, such as {@code ip::protocol::tcp}. */
    record EnumMember(List<String> enumPath, String label) implements Syntax {}

    /** {@code target.id} or {@code target.id(arguments)}. */
    record Access(Syntax target, String id, List<Syntax> arguments) implements Syntax {}

    /** An operator with its operands. The symbol is for error messages. */
    record Apply(Operator operator, String symbol, List<Syntax> operands) implements Syntax {}

    record Cast(Syntax target, TypeName type) implements Syntax {}

    record SizeOf(TypeName type, boolean inBits) implements Syntax {}

    /** A type, such as {@code a::b} or {@code u1[]}. */
    record TypeName(List<String> path, boolean array) {}

    /** What {@code type} and {@code process} take: a name, perhaps with arguments. */
    record Call(List<String> path, List<Syntax> arguments) {}
}
