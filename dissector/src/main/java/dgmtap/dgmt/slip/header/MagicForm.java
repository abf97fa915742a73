package dgmtap.dgmt.slip.header;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import dgmtap.bytes.Bytes;
import dgmtap.field.FieldWriter;

/** The ways in which programs write the magic. */
public enum MagicForm {
    CORRECT(""),
    WITH_NUL("the magic has a NUL after it, as a C string does; send its letters alone"),
    WRITE_UTF("the magic has a 2-byte length before it, as Java's writeUTF gives; send its letters alone"),
    WITH_LENGTH("the magic has a 1-byte length before it, as .NET's BinaryWriter gives; send its letters alone"),
    UTF_16_BIG("the magic is in UTF-16, as Java's writeChars gives; send one byte for each letter"),
    UTF_16_LITTLE("the magic is in UTF-16, as wide strings are; send one byte for each letter"),
    /** Any other run of printable characters. */
    MISSPELT("the magic is misspelt"),
    MISSING("the magic is missing; begin every frame with it");

    private static final int MAX_MISSPELT_BYTES = 16;

    private final String explanation;

    MagicForm(String explanation) {
        this.explanation = explanation;
    }

    /** Returns the slip and its remedy. */
    public String explanation() {
        return explanation;
    }

    /** Returns the magic as it is written in this form. A misspelt one is taken from the start of the stream. */
    Bytes write(Bytes magic, Bytes stream) {
        return switch (this) {
            case CORRECT -> magic;
            case WITH_NUL -> new FieldWriter().bytes(magic).u8(0).toBytes();
            case WRITE_UTF -> new FieldWriter().sized16(magic).toBytes();
            case WITH_LENGTH -> new FieldWriter().sized8(magic).toBytes();
            case UTF_16_BIG -> Bytes.wrap(magic.text().getBytes(UTF_16BE));
            case UTF_16_LITTLE -> Bytes.wrap(magic.text().getBytes(UTF_16LE));
            case MISSPELT -> printableStart(stream.first(MAX_MISSPELT_BYTES));
            case MISSING -> Bytes.EMPTY;
        };
    }

    private static Bytes printableStart(Bytes bytes) {
        int end = 0;
        while (end < bytes.size() && bytes.u8(end) >= ' ' && bytes.u8(end) <= '~') {
            end++;
        }
        return bytes.first(end).compact();
    }
}
