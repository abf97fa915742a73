package dgmtap.described.message;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.field.Encoding;
import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.ksy.parse.Struct;
import dgmtap.ksy.tree.EnumValue;
import dgmtap.ksy.tree.Layout;
import dgmtap.stream.Endpoint;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Makes the fields for the single values of one attribute, each with the encoding by which an edit writes it.
 *
 * @param owner the structure that has the attribute
 * @param isAddress whether bytes are an IP address
 * @param isProcessed whether the structure was read from bytes that {@code process} had changed
 */
record ScalarFields(Bytes frame, Struct owner, boolean isAddress, boolean isProcessed) {
    private static final int IPV4_BYTES = 4;
    private static final int IPV6_BYTES = 16;

    /** Returns null for a value that cannot be shown, such as a stream. */
    @Nullable
    Field field(String name, dgmtap.ksy.parse.Field parsed, ByteRange range) {
        Layout layout = parsed.layout();
        Value value = valueOf(parsed.value(), isAddress);
        if (value == null) {
            return null;
        } else if (parsed.value() instanceof Bytes bytes && layout != null) {
            Encoding encoding = value instanceof Value.Blob
                    ? Encoding.HEX
                    : bytes.size() == IPV4_BYTES ? Encoding.DOTTED : Encoding.NONE;
            return verbatim(name, value, bytes, range, encoding);
        } else if (layout instanceof Layout.Text text && value instanceof Value.Text decoded) {
            return text(name, decoded, text, range);
        } else if (isProcessed) {
            return new Field(name, range, value);
        } else if (layout instanceof Layout.Bits bits) {
            return bits(name, value, bits, parsed.startBit(), range);
        }
        return new Field(name, range, value, encodingOf(layout));
    }

    static @Nullable Value valueOf(@Nullable Object parsed, boolean isAddress) {
        if (parsed instanceof Long number) {
            return new Value.Numeric(number, null);
        } else if (parsed instanceof BigInteger big) {
            return big.signum() > 0 && big.bitLength() == Long.SIZE
                    ? Value.unsigned(big.longValue())
                    : new Value.Text(big.toString());
        } else if (parsed instanceof EnumValue member) {
            String label = member.label();
            return label == null
                    ? valueOf(member.number(), false)
                    : new Value.Numeric(member.number().longValue(), label.toUpperCase(Locale.ROOT));
        } else if (parsed instanceof Bytes bytes) {
            return isAddress && (bytes.size() == IPV4_BYTES || bytes.size() == IPV6_BYTES)
                    ? new Value.Text(Endpoint.format(bytes))
                    : new Value.Blob(bytes);
        } else if (parsed instanceof Boolean flag) {
            return new Value.Flag(flag);
        } else if (parsed instanceof Double real) {
            return new Value.Real(real);
        }
        return parsed instanceof String text ? new Value.Text(text) : null;
    }

    /** Bytes that are no text in their encoding are shown as bytes, so that none is lost. */
    private Field text(String name, Value.Text value, Layout.Text layout, ByteRange range) {
        Charset charset = layout.charset();
        Bytes encoded = charset == null || !charset.canEncode()
                ? Bytes.EMPTY
                : Bytes.wrap(value.text().getBytes(charset));
        if (value.text().indexOf('\uFFFD') >= 0
                && !frame.slice(range).startsWith(encoded)
                && !isProcessed
                && !Layouts.isProcessed(layout)) {
            return new Field(name, range, new Value.Blob(frame.slice(range)), Encoding.HEX);
        } else if (StandardCharsets.ISO_8859_1.equals(charset)) {
            return verbatim(name, value, encoded, range, Encoding.LATIN1);
        }
        boolean isUtf8 = StandardCharsets.UTF_8.equals(charset) || StandardCharsets.US_ASCII.equals(charset);
        return verbatim(name, value, encoded, range, isUtf8 ? Encoding.UTF8 : Encoding.NONE);
    }

    /** Only bytes that stand in the frame as they are can be edited. Their terminator or padding is left out. */
    private Field verbatim(String name, Value value, Bytes bytes, ByteRange range, Encoding encoding) {
        return encoding != Encoding.NONE
                        && frame.slice(range).startsWith(bytes)
                        && !(isProcessed && bytes.size() != range.byteCount())
                ? new Field(name, new ByteRange(range.start(), range.start() + bytes.size()), value, encoding)
                : new Field(name, range, value);
    }

    private static Field bits(String name, Value value, Layout.Bits bits, long startBit, ByteRange range) {
        if (range.byteCount() > Long.BYTES) {
            return new Field(name, range, value);
        }
        int offset = (int) (startBit % Byte.SIZE);
        int shift = bits.littleEndian() ? offset : Byte.SIZE * range.byteCount() - offset - bits.count();
        return new Field(name, range, value, bits.littleEndian() ? Encoding.UNSIGNED_LITTLE : Encoding.UNSIGNED)
                .masked((-1L >>> (Long.SIZE - bits.count())) << shift);
    }

    private Encoding encodingOf(@Nullable Layout layout) {
        if (layout instanceof Layout.Int number && number.signed()) {
            return isLittleEndian(number.endian()) ? Encoding.SIGNED_LITTLE : Encoding.SIGNED;
        } else if (layout instanceof Layout.Int number) {
            return isLittleEndian(number.endian()) ? Encoding.UNSIGNED_LITTLE : Encoding.UNSIGNED;
        } else if (layout instanceof Layout.Real real) {
            return isLittleEndian(real.endian()) ? Encoding.FLOAT_LITTLE : Encoding.FLOAT;
        }
        return Encoding.NONE;
    }

    private boolean isLittleEndian(Layout.Endian endian) {
        return endian == Layout.Endian.CALCULATED ? owner.littleEndian() : endian == Layout.Endian.LITTLE;
    }

    /**
     * Returns the field for a structure that is shown as a value that it computes. A number can be edited if the
     * structure's bytes turn out to be its varint, or to begin with its decimal digits.
     */
    static Field computed(String name, Value value, Bytes frame, ByteRange range) {
        if (value instanceof Value.Numeric numeric) {
            Bytes bytes = frame.slice(range);
            Bytes digits = Bytes.utf8(Long.toString(numeric.number()));
            if (bytes.startsWith(digits)) {
                return new Field(
                        name, new ByteRange(range.start(), range.start() + digits.size()), value, Encoding.DECIMAL);
            } else if (isVarint(bytes, numeric.number())) {
                return new Field(name, range, value, Encoding.VARINT);
            }
        }
        return new Field(name, range, value);
    }

    private static boolean isVarint(Bytes bytes, long number) {
        long rest = number;
        for (int i = 0; i < bytes.size(); i++, rest >>>= 7) {
            if (bytes.u8(i) != ((rest & 0x7F) | (i < bytes.size() - 1 ? 0x80 : 0))) {
                return false;
            }
        }
        return rest == 0 && !bytes.isEmpty();
    }
}
