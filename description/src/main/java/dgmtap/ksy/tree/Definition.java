package dgmtap.ksy.tree;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where the value of an attribute comes from. */
public sealed interface Definition {
    /** The value is an argument of the type. */
    record Parameter() implements Definition {}

    /** A value instance. */
    record Computed(Expr value) implements Definition {}

    /**
     * The value is read from a stream.
     *
     * @param limit the count of {@link Repeat#COUNT}, or the condition of {@link Repeat#UNTIL}
     * @param position an instance's {@code pos}
     * @param stream an instance's {@code io}
     * @param validations what each item must satisfy
     */
    record Read(
            Layout layout,
            Repeat repeat,
            @Nullable Expr limit,
            @Nullable Expr position,
            @Nullable Expr stream,
            List<Validation> validations)
            implements Definition {}

    enum Repeat {
        ONCE,
        COUNT,
        UNTIL,
        TO_END
    }

    /**
     * A demand of {@code valid} or {@code contents}.
     *
     * @param condition holds for a valid {@link Operator#CURRENT}
     * @param wording says what is expected, together with the values of the operands, which follow it
     */
    record Validation(Expr condition, String wording, List<Expr> operands) {}
}
