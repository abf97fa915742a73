package dgmtap.ksy.tree;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How one value is laid out in a stream. */
public sealed interface Layout {
    /** A byte order. {@code CALCULATED} is that of the nearest structure with a {@link StructType#littleEndian}. */
    enum Endian {
        BIG,
        LITTLE,
        CALCULATED
    }

    /** An integer of {@code width} bytes. */
    record Int(
            int width,
            boolean signed,
            Endian endian,
            @Nullable EnumType enumType) implements Layout {}

    /** An IEEE 754 number of {@code width} bytes. */
    record Real(int width, Endian endian) implements Layout {}

    /** An unsigned bit field. A single bit without an enum is a boolean. */
    record Bits(int count, boolean littleEndian, @Nullable EnumType enumType) implements Layout {}

    record Raw(Extent extent) implements Layout {}

    /** A string. The charset is null if Java does not know the encoding, and reading it then fails. */
    record Text(Extent extent, String encoding, @Nullable Charset charset) implements Layout {}

    /**
     * A structure of a user-defined type.
     *
     * @param type its index in the {@link Description}
     * @param extent its substream, or null if it reads on in the same stream
     * @param parent gives its {@code _parent}
     */
    record Nested(int type, List<Expr> arguments, @Nullable Extent extent, Expr parent) implements Layout {}

    /** The first case whose value equals {@code on}. If there is none and no {@code otherwise}, nothing is read. */
    record Switch(Expr on, List<Case> cases, @Nullable Layout otherwise) implements Layout {}

    record Case(Expr value, Layout layout) {}
}
