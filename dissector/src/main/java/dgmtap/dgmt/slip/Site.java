package dgmtap.dgmt.slip;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.slip.EditedFrame.Edit;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Revision;
import dgmtap.field.Field;
import dgmtap.field.Value;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A place in a frame where the layout expects a field, and where a slip may be.
 *
 * @param next the field after it, which for a size is the text or list that it measures; null if none was read
 */
public record Site(Bytes frame, Field field, @Nullable Field next) {
    /** The names of the fields that hold text. */
    public static final Set<String> TEXTS =
            Set.of("username", "display_name", "email", "password", "lobby_name", "creator", "text");

    private static final String SIZE = "_size";
    /** Zeros after the frame let the layout go on, and so name the fields that the frame is too short for. */
    private static final Bytes PADDING = Bytes.wrap(new byte[32]);

    /** Returns the sites from the type byte on, as far as the layout can be followed. */
    static List<Site> in(Bytes frame, Channel channel, Revision revision) {
        List<Field> fields = flatten(Codec.fields(EditedFrame.resize(frame.concat(PADDING)), channel, revision));
        List<Site> sites = new ArrayList<>();
        for (int i = 0; i < fields.size(); i++) {
            Field field = fields.get(i);
            int start = field.range().start();
            if (start >= EditedFrame.headerByteCount(frame) && start <= frame.size() && !isRest(field)) {
                sites.add(new Site(frame, field, i + 1 < fields.size() ? fields.get(i + 1) : null));
            }
        }
        return sites;
    }

    /** Returns the fields in the order of their bytes, each list before its elements. A relayed frame is not opened. */
    public static List<Field> flatten(List<Field> tree) {
        List<Field> fields = new ArrayList<>();
        for (Field field : tree) {
            boolean isRelayed = field.name().equals("message");
            if (isRelayed || !(field.value() instanceof Value.Group)) {
                fields.add(field);
            }
            fields.addAll(isRelayed ? List.of() : flatten(field.value().children()));
        }
        return fields;
    }

    private static boolean isRest(Field field) {
        return field.name().equals("trailing") || field.name().equals("undecoded");
    }

    String name() {
        return field.name();
    }

    /** Returns the field's name, or for a size the name of what it measures. */
    String subject() {
        return isSize() ? name().substring(0, name().length() - SIZE.length()) : name();
    }

    int start() {
        return field.range().start();
    }

    int end() {
        return field.range().end();
    }

    int width() {
        return field.range().byteCount();
    }

    /** Whether it gives the size of a text, of other bytes, or of a list. */
    boolean isSize() {
        return name().endsWith(SIZE);
    }

    boolean isTextSize() {
        return isSize() && TEXTS.contains(subject());
    }

    boolean isCount() {
        return isSize() && next != null && next.value() instanceof Value.Repeat;
    }

    /** Whether it is a field of a fixed width other than the type byte or a size. */
    boolean isFixed() {
        Value value = field.value();
        return !isSize()
                && !name().equals("type")
                && (value instanceof Value.Numeric
                        || value instanceof Value.Flag
                        || value instanceof Value.Id
                        || name().equals("ip_address"));
    }

    /** Returns the field's bytes as a number, or -1 if the frame ends before they do. */
    long value() {
        return number(start(), width());
    }

    /** Returns some bytes as a big-endian number, or -1 if the frame ends before they do. */
    long number(long offset, int byteCount) {
        return offset < 0 || offset + byteCount > frame.size()
                ? -1
                : frame.slice((int) offset, (int) offset + byteCount).unsigned().longValue();
    }

    /** Returns the edit that puts a number of the field's width in place of some bytes, or null if it cannot. */
    @Nullable
    Edit write(long number, int replacedByteCount) {
        Bytes bytes = encode(number);
        return bytes == null ? null : Edit.replace(start(), start() + replacedByteCount, bytes);
    }

    /** Returns the edit that gives the field another value, or null if it cannot hold that. */
    @Nullable
    Edit write(long number) {
        return number == value() ? null : write(number, width());
    }

    /** Returns the edit that puts a size and a text in place of all bytes up to {@code end}. */
    @Nullable
    Edit writeSized(Bytes text, int end) {
        Bytes size = encode(text.size());
        return size == null ? null : Edit.replace(start(), end, size.concat(text));
    }

    private @Nullable Bytes encode(long number) {
        if (number < 0 || BigInteger.valueOf(number).bitLength() > 8 * width()) {
            return null;
        }
        byte[] bytes = new byte[width()];
        for (int i = 0; i < Math.min(bytes.length, Long.BYTES); i++) {
            bytes[bytes.length - 1 - i] = (byte) (number >>> (8 * i));
        }
        return Bytes.wrap(bytes);
    }
}
