package dgmtap.field;

import dgmtap.bytes.Bytes;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** How a field's value is stored in bytes. {@link FieldEdit} uses it to encode a value that the user types. */
public enum Encoding {
    /** Not editable: the field consists of other fields, or has no whole bytes of its own. */
    NONE,
    /** An unsigned big-endian number. */
    UNSIGNED,
    /** An unsigned little-endian number. */
    UNSIGNED_LITTLE,
    /** A two's-complement big-endian number. */
    SIGNED,
    /** A two's-complement little-endian number. */
    SIGNED_LITTLE,
    /** Text in ISO-8859-1. */
    LATIN1,
    /** Text in UTF-8. */
    UTF8,
    /** Raw bytes, typed as hex digits. */
    HEX,
    /** Four bytes, typed as decimal numbers with dots between them. */
    DOTTED,
    /** A big-endian IEEE 754 number of 4 or 8 bytes. */
    FLOAT,
    /** A little-endian IEEE 754 number of 4 or 8 bytes. */
    FLOAT_LITTLE,
    /** An unsigned number with 7 bits in each byte, the lowest first. A set top bit means that another byte follows. */
    VARINT,
    /** A number in ASCII decimal digits, as many as it needs. */
    DECIMAL;

    private static final Pattern NUMBER = Pattern.compile("0x\\p{XDigit}+|-?\\d+");

    /** Returns the value in the form that a user would type, without quotes, labels or shortening. */
    public String spell(Value value) {
        if (value instanceof Value.Text text) {
            return text.text();
        } else if (value instanceof Value.Blob blob) {
            return blob.bytes().hex();
        }
        return value instanceof Value.Numeric numeric ? Long.toString(numeric.number()) : value.display();
    }

    /**
     * Encodes typed text. Varints, text and bytes take as many bytes as they need, and the rest {@code byteCount}.
     *
     * @throws IllegalArgumentException if the text is not valid; the message says what to type instead
     */
    Bytes encode(String typed, int byteCount) {
        return switch (this) {
            case NONE -> throw new IllegalArgumentException("this field has no bytes of its own");
            case UNSIGNED, SIGNED -> number(typed.strip(), byteCount, this == SIGNED);
            case UNSIGNED_LITTLE, SIGNED_LITTLE ->
                number(typed.strip(), byteCount, this == SIGNED_LITTLE).reversed();
            case LATIN1 -> latin1(typed);
            case UTF8 -> Bytes.utf8(typed);
            case HEX -> hex(typed.replaceAll("[\\s:]", ""));
            case DOTTED -> dotted(typed.strip());
            case FLOAT -> real(typed.strip(), byteCount);
            case FLOAT_LITTLE -> real(typed.strip(), byteCount).reversed();
            case DECIMAL -> Bytes.utf8(integer(typed.strip(), Long.SIZE, true).toString());
            case VARINT -> varint(integer(typed.strip(), Long.SIZE, false).longValue());
        };
    }

    /** Returns {@code old} with typed text in the bits of {@code mask}. It throws as {@link #encode} does. */
    Bytes encodeBits(String typed, Bytes old, long mask) {
        boolean isLittleEndian = this == UNSIGNED_LITTLE || this == SIGNED_LITTLE;
        long bits = integer(typed.strip(), Long.bitCount(mask), this == SIGNED || this == SIGNED_LITTLE)
                .longValue();
        long others = (isLittleEndian ? old.reversed() : old).unsigned().longValue() & ~mask;
        Bytes whole = lowBytes(others | ((bits << Long.numberOfTrailingZeros(mask)) & mask), old.size());
        return isLittleEndian ? whole.reversed() : whole;
    }

    private static Bytes lowBytes(long bits, int byteCount) {
        return new FieldWriter().id64(bits).toBytes().from(Long.BYTES - byteCount);
    }

    private static Bytes real(String typed, int byteCount) {
        try {
            return lowBytes(
                    byteCount == Float.BYTES
                            ? Float.floatToIntBits(Float.parseFloat(typed))
                            : Double.doubleToLongBits(Double.parseDouble(typed)),
                    byteCount);
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException("it takes a number such as 1.5 or -2e9", e);
        }
    }

    private static Bytes varint(long number) {
        FieldWriter out = new FieldWriter();
        long rest = number;
        for (; rest >>> 7 != 0; rest >>>= 7) {
            out.u8((int) (rest & 0x7F) | 0x80);
        }
        return out.u8((int) rest).toBytes();
    }

    private static Bytes latin1(String typed) {
        if (typed.chars().anyMatch(c -> c > 0xFF)) {
            throw new IllegalArgumentException("it takes only characters of ISO-8859-1");
        }
        return Bytes.wrap(typed.getBytes(StandardCharsets.ISO_8859_1));
    }

    private static Bytes number(String typed, int byteCount, boolean isSigned) {
        BigInteger limit = BigInteger.ONE.shiftLeft(8 * byteCount);
        return Bytes.wrap(integer(typed, 8 * byteCount, isSigned)
                        .mod(limit)
                        .add(limit)
                        .toByteArray())
                .from(1);
    }

    private static BigInteger integer(String typed, int bitCount, boolean isSigned) {
        String digits = typed.replace("true", "1").replace("false", "0");
        BigInteger limit = BigInteger.ONE.shiftLeft(bitCount);
        BigInteger number = !NUMBER.matcher(digits).matches()
                ? limit
                : digits.startsWith("0x") ? new BigInteger(digits.substring(2), 16) : new BigInteger(digits);
        BigInteger min = isSigned ? limit.shiftRight(1).negate() : BigInteger.ZERO;
        BigInteger max = min.add(limit).subtract(BigInteger.ONE);
        if (number.compareTo(min) < 0 || number.compareTo(max) > 0) {
            throw new IllegalArgumentException("it takes a number from " + min + " to " + max);
        }
        return number;
    }

    private static Bytes hex(String typed) {
        if (typed.length() % 2 != 0 || !typed.chars().allMatch(HexFormat::isHexDigit)) {
            throw new IllegalArgumentException("it takes bytes in hex, two digits each");
        }
        return Bytes.fromHex(typed);
    }

    private static Bytes dotted(String typed) {
        if (!typed.matches("\\d+(\\.\\d+){3}")) {
            throw new IllegalArgumentException("it takes four numbers with dots between them");
        }
        return Stream.of(typed.split("\\.")).map(part -> number(part, 1, false)).reduce(Bytes.EMPTY, Bytes::concat);
    }
}
