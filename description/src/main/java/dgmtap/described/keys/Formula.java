package dgmtap.described.keys;

import dgmtap.ksy.CompiledDescription;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Operator;
import dgmtap.ksy.tree.StructType;
import dgmtap.ksy.tree.ValueType;
import dgmtap.ksy.yaml.Location;
import dgmtap.ksy.yaml.Yaml;
import org.jspecify.annotations.Nullable;

/** An expression under {@code -dgmtap}, with the place to name if it fails. */
public record Formula(Expr expr, Location location) {
    static Formula of(CompiledDescription compiled, StructType scope, Yaml source) {
        return new Formula(compiled.expression(scope, source), source.location());
    }

    static Formula condition(CompiledDescription compiled, StructType scope, Yaml source) {
        return new Formula(compiled.condition(scope, source), source.location());
    }

    /** Whether its value is a structure, a list or a stream, rather than a single value. */
    boolean isCompound() {
        ValueType type = expr.type();
        return type instanceof ValueType.StructOf
                || type instanceof ValueType.ArrayOf
                || type == ValueType.Simple.ANY_STRUCT
                || type == ValueType.Simple.STREAM;
    }

    /** Returns the id of the field or instance, if the expression is nothing but one of its own structure's. */
    public @Nullable String ownMember() {
        return expr instanceof Expr.Member member
                        && member.target() instanceof Expr.Operation target
                        && target.operator() == Operator.SELF
                ? member.id()
                : null;
    }
}
