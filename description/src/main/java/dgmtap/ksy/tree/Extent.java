package dgmtap.ksy.tree;

import dgmtap.bytes.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * Which bytes a value takes. With a size or {@code toEnd}, the value ends at a terminator within them, or else before
 * the padding. With neither, the stream is read up to the terminator.
 *
 * @param padding the byte of {@code pad-right}, or -1
 */
public record Extent(
        @Nullable Expr size,
        boolean toEnd,
        @Nullable Terminator terminator,
        int padding,
        @Nullable Processing processing) {

    /** A terminator of several bytes is looked for only at multiples of its length. */
    public record Terminator(Bytes bytes, boolean include, boolean consume, boolean required) {}

    /** What {@code process} does to the bytes. Only {@code ZLIB} has no argument. */
    public record Processing(Algorithm algorithm, @Nullable Expr argument) {}

    public enum Algorithm {
        XOR,
        ROL,
        ROR,
        ZLIB
    }
}
