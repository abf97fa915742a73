package dgmtap.dominate;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.field.MalformedException;
import java.nio.ByteOrder;
import java.util.EnumSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A way to lay out messages: the specification's, or one that a typical programming mistake gives. */
enum Dialect {
    STANDARD("", ""),
    LITTLE_ENDIAN("byte order", "its numbers are little-endian; write them big-endian, as htonl does"),
    LITTLE_ENDIAN_COUNT("byte order", "its element count is little-endian; write it big-endian, as htonl does"),
    LITTLE_ENDIAN_ELEMENTS(
            "byte order", "the numbers in its elements are little-endian; write them big-endian, as htonl does"),
    LITTLE_ENDIAN_LENGTHS("byte order", "its lengths are little-endian; write them big-endian, as htonl does"),
    COUNT_WITHOUT_OPCODE("count", "its element count leaves out the opcode, which is an element too"),
    COUNT_IN_BYTES("count", "it begins with its size in bytes; send the number of elements there"),
    UNCOUNTED_ZERO("length", "the length of a string leaves out its final zero byte; count that too"),
    SHORT_LENGTHS(
            "length",
            "a string has a length of 2 bytes, as Java's writeUTF gives; write one of 4 bytes, and"
                    + " end the string with a zero byte");

    /** Returned by {@link #measure} for bytes that are no message of the dialect. */
    static final int MISFIT = -1;

    static final List<Dialect> SLIPS = List.copyOf(EnumSet.complementOf(EnumSet.of(STANDARD)));

    private static final int COUNT_BYTES = 4;
    private static final int OPCODE_END = 9;

    /** A longer string is lawful, but more likely a misread length. */
    private static final int MAX_USUAL_STRING_BYTES = 0xFFFF;

    /** The name under which the summary merges the findings. */
    final String slip;

    private final String problem;

    Dialect(String slip, String problem) {
        this.slip = slip;
        this.problem = problem;
    }

    /** Returns the dialect in which the frame is exactly one well-formed message, or else the standard one. */
    static Dialect of(Bytes frame, boolean fromClient) {
        return STANDARD.measure(frame, fromClient) == frame.size()
                ? STANDARD
                : SLIPS.stream()
                        .filter(dialect -> dialect.measure(frame, fromClient) == frame.size())
                        .findFirst()
                        .orElse(STANDARD);
    }

    ByteOrder countOrder() {
        return order(this == LITTLE_ENDIAN || this == LITTLE_ENDIAN_COUNT);
    }

    ByteOrder numberOrder() {
        return order(this == LITTLE_ENDIAN || this == LITTLE_ENDIAN_ELEMENTS);
    }

    ByteOrder lengthOrder() {
        return this == LITTLE_ENDIAN_LENGTHS ? ByteOrder.LITTLE_ENDIAN : numberOrder();
    }

    private static ByteOrder order(boolean isLittleEndian) {
        return isLittleEndian ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    }

    private static long u32(Bytes bytes, int at, ByteOrder order) {
        long number = bytes.u32(at);
        return order.equals(ByteOrder.BIG_ENDIAN) ? number : Integer.toUnsignedLong(Integer.reverseBytes((int) number));
    }

    /** Whether the bytes begin with a count and a known opcode. */
    boolean beginsMessage(Bytes bytes) {
        return bytes.size() >= OPCODE_END
                && u32(bytes, 0, countOrder()) <= Elements.MAX_COUNT
                && bytes.u8(COUNT_BYTES) == Elements.NUMERIC
                && u32(bytes, COUNT_BYTES + 1, numberOrder()) < Opcode.BY_NUMBER.size();
    }

    /**
     * Returns the size of the message at the start of the bytes, if it has a known opcode and that opcode's elements.
     * Otherwise returns {@link #MISFIT}, or 0 if more bytes are needed to tell.
     */
    int measure(Bytes bytes, boolean fromClient) {
        if (this == STANDARD && bytes.size() >= COUNT_BYTES && bytes.u32(0) == 0) {
            return COUNT_BYTES;
        } else if (!beginsMessage(bytes)) {
            boolean hasBadCount = bytes.size() >= COUNT_BYTES && u32(bytes, 0, countOrder()) > Elements.MAX_COUNT;
            return bytes.size() < OPCODE_END && !hasBadCount ? 0 : MISFIT;
        }
        int count = (int) u32(bytes, 0, countOrder());
        List<Layout.Parameter> layout = Opcode.BY_NUMBER
                .get((int) u32(bytes, COUNT_BYTES + 1, numberOrder()))
                .parameters(fromClient)
                .orElse(null);
        int parameterCount = this == COUNT_WITHOUT_OPCODE ? count : count - 1;
        if (this == COUNT_IN_BYTES) {
            parameterCount = layout == null ? -1 : layout.size();
        }
        if (parameterCount < 0 || (layout != null && layout.size() != parameterCount)) {
            return MISFIT;
        }
        int end = OPCODE_END;
        for (int i = 0; i < parameterCount && end > 0; i++) {
            end = endOfElement(bytes, end, layout == null ? null : layout.get(i));
        }
        return this == COUNT_IN_BYTES && end > 0 && count != end && count != end - COUNT_BYTES ? MISFIT : end;
    }

    private int endOfElement(Bytes bytes, int start, Layout.@Nullable Parameter parameter) {
        if (bytes.size() <= start) {
            return 0;
        }
        int type = bytes.u8(start);
        if (type > Elements.BINARY || (parameter != null && type != Elements.typeOf(parameter))) {
            return MISFIT;
        }
        boolean isString = type == Elements.STRING;
        int data = start + (isString && this == SHORT_LENGTHS ? 3 : 5);
        if (bytes.size() < data || type == Elements.NUMERIC) {
            return bytes.size() < data ? 0 : data;
        }
        long length = data - start == 3 ? bytes.u16(start + 1) : u32(bytes, start + 1, lengthOrder());
        length += isString && this == UNCOUNTED_ZERO ? 1 : 0;
        if (length > Elements.MAX_MESSAGE_BYTES - data || (isString && length > MAX_USUAL_STRING_BYTES)) {
            return MISFIT;
        }
        if (length == 0 && isString && this == SHORT_LENGTHS) {
            // These are also the first two bytes of any usual length.
            return MISFIT;
        }
        int end = data + (int) length;
        if (bytes.size() < end) {
            return 0;
        }
        // A sender with one of the other mistakes may well leave out the zero too.
        boolean needsZero = isString && length > 0 && (this == STANDARD || this == UNCOUNTED_ZERO);
        return needsZero && bytes.u8(end - 1) != 0 ? MISFIT : end;
    }

    /**
     * Describes the mistake in one frame.
     *
     * @param elementCount how many elements the frame has
     * @param firstLength the bytes of the first length in the frame; null if it has none
     */
    MalformedException fault(Bytes frame, int elementCount, @Nullable ByteRange firstLength) {
        ByteRange range = new ByteRange(0, COUNT_BYTES);
        long right = elementCount;
        if (this == LITTLE_ENDIAN_ELEMENTS) {
            range = new ByteRange(COUNT_BYTES + 1, OPCODE_END);
            right = frame.u8(range.start());
        } else if (firstLength != null && (this == LITTLE_ENDIAN_LENGTHS || slip.equals("length"))) {
            range = firstLength;
            right = this == LITTLE_ENDIAN_LENGTHS
                    ? u32(frame, range.start(), lengthOrder())
                    : frame.slice(range).unsigned().longValue() + 1;
        }
        String expected = "%08x".formatted(right);
        String found = frame.slice(range).hex();
        return new MalformedException(problem + ": " + found + " should be " + expected, range, expected, found);
    }
}
