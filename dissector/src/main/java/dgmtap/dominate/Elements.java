package dgmtap.dominate;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.field.FieldWriter;
import dgmtap.field.MalformedException;
import dgmtap.text.Words;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

/**
 * Measures and writes the elements that messages consist of. Numbers are big-endian. The first element is the opcode.
 *
 * <pre>
 * message: element count(4) elements
 * element: 0 value(4)                  a signed number
 *          1 length(4) characters 0    a string in ISO-8859-1; the length counts the zero
 *          2 length(4) bytes           binary data
 * </pre>
 */
final class Elements {
    static final int MAX_COUNT = 4096;
    static final int MAX_MESSAGE_BYTES = 16 << 20;
    static final Map<String, List<String>> VALUE_NAMES = Map.of(
            "opcode", Opcode.BY_NUMBER.stream().map(Opcode::name).toList(),
            "reason",
                    List.of(
                            "INVALID_NICKNAME",
                            "ALREADY_LOGGED_ON",
                            "NICKNAME_EXISTS",
                            "BANNED",
                            "NOT_REGISTERED",
                            "WRONG_PASSWORD"),
            "card", List.of("CAVALRY", "ARTILLERY", "INFANTRY", "WILDCARD"),
            "on_timeout", List.of("KICK", "KICK_IF_INACTIVE", "END_TURN"));

    static final int NUMERIC = 0;
    static final int STRING = 1;
    static final int BINARY = 2;
    private static final int HEAD_BYTES = 5;

    private Elements() {}

    /**
     * Returns the size of the message that starts at the first byte, or 0 if more bytes are needed to tell.
     *
     * @throws MalformedException if an element type is unknown, or a count or a length exceeds its limit
     */
    static int messageSize(Bytes bytes) {
        if (bytes.size() < 4) {
            return 0;
        }
        long count = bounded(bytes, 0, "the element count", MAX_COUNT);
        int size = 4;
        for (int i = 1; i <= count; i++) {
            if (bytes.size() < size + HEAD_BYTES) {
                return 0;
            }
            int type = bytes.u8(size);
            if (type > BINARY) {
                throw new MalformedException(
                        "element " + i + " has the type " + type + "; check that and the length or count before it",
                        new ByteRange(size, size + 1),
                        "0, 1 or 2",
                        Integer.toString(type));
            }
            size += HEAD_BYTES
                    + (type == NUMERIC
                            ? 0
                            : bounded(
                                    bytes,
                                    size + 1,
                                    "the length of element " + i,
                                    MAX_MESSAGE_BYTES - size - HEAD_BYTES));
        }
        return size;
    }

    private static int bounded(Bytes bytes, int at, String what, int limit) {
        long value = bytes.u32(at);
        if (value > limit) {
            int swapped = Integer.reverseBytes((int) value);
            String hint = swapped >= 0 && swapped <= MAX_COUNT
                    ? "; it is " + swapped + " if read little-endian, but numbers are big-endian"
                    : "";
            throw new MalformedException(
                    what + " is " + (int) value + ", past the limit of " + Words.number(limit) + hint,
                    new ByteRange(at, at + 4),
                    "at most " + limit,
                    Long.toString(value));
        }
        return (int) value;
    }

    /** Returns the type byte of the element that holds a parameter. */
    static int typeOf(Layout.Parameter parameter) {
        return switch (parameter.kind()) {
            case TEXT -> STRING;
            case BYTES -> BINARY;
            default -> NUMERIC;
        };
    }

    /** Writes an Integer, a Boolean, a String or Bytes as one element. */
    static void write(FieldWriter out, Object element) {
        if (element instanceof String text) {
            out.u8(STRING)
                    .u32(text.length() + 1L)
                    .bytes(Bytes.wrap(text.getBytes(StandardCharsets.ISO_8859_1)))
                    .u8(0);
        } else if (element instanceof Bytes bytes) {
            out.u8(BINARY).u32(bytes.size()).bytes(bytes);
        } else {
            int number = element instanceof Boolean flag ? (flag ? 1 : 0) : (Integer) element;
            out.u8(NUMERIC).u32(Integer.toUnsignedLong(number));
        }
    }
}
