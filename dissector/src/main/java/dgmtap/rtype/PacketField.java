package dgmtap.rtype;

import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.field.FieldWriter;
import dgmtap.protocol.Vocabulary;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The fields that occur in the data of packets, each with its size and the code to read and write it. */
enum PacketField {
    PORT(2),
    DIRECTION(1),
    EVENT(1),
    TIME_STAMP(4),
    PLAYER_ID(4),
    OBJECT_ID(4),
    LOCAL_ID(4),
    PARENT_ID(4),
    FILE_SIZE(4),
    SCORE(4),
    X_POSITION(4),
    Y_POSITION(4),
    LOGIN(Vocabulary.Kind.TEXT),
    ROOM(Vocabulary.Kind.TEXT),
    FILE_NAME(Vocabulary.Kind.TEXT),
    TEXT(Vocabulary.Kind.TEXT),
    ROOMS(Vocabulary.Kind.GROUP),
    LOGINS(Vocabulary.Kind.GROUP),
    DATA(Vocabulary.Kind.BYTES);

    private static final Bytes ZERO = Bytes.fromHex("00");

    final Vocabulary.Kind kind;

    /** 0 for a field that takes the rest of the packet. */
    final int byteCount;

    PacketField(int byteCount) {
        this.kind = Vocabulary.Kind.NUMBER;
        this.byteCount = byteCount;
    }

    /** For a field that takes the rest of the packet. */
    PacketField(Vocabulary.Kind kind) {
        this.kind = kind;
        this.byteCount = 0;
    }

    String fieldName() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Reads the field. Text may be terminated or padded with zero bytes, which the specification's sizes allow. */
    void read(Cursor in) {
        switch (this) {
            case X_POSITION, Y_POSITION -> in.i32(fieldName(), any -> null);
            case LOGIN, ROOM, FILE_NAME, TEXT -> {
                int zeros = 0;
                while (zeros < in.remaining() && in.unread().u8(in.remaining() - 1 - zeros) == 0) {
                    zeros++;
                }
                in.latin1(fieldName(), in.remaining() - zeros);
                in.skip(zeros);
            }
            case ROOMS, LOGINS -> readNames(in, this == ROOMS ? ROOM : LOGIN);
            case DATA -> in.bytes(fieldName(), in.remaining());
            case PORT -> in.u16(fieldName());
            case DIRECTION, EVENT -> in.u8(fieldName());
            default -> in.u32(fieldName());
        }
    }

    private void readNames(Cursor in, PacketField element) {
        List<String> names = List.of(in.unread().latin1().split("\0", 0));
        in.list(fieldName(), in.remaining() == 0 ? 0 : names.size(), each -> {
            int end = each.unread().indexOf(ZERO, 0);
            String name = each.latin1(element.fieldName(), end < 0 ? each.remaining() : end);
            each.skip(end < 0 ? 0 : 1);
            return name;
        });
        in.skip(in.remaining());
    }

    /** Encodes a Number, a String, a List of Strings, or Bytes. */
    Bytes encode(Object value, ByteOrder order) {
        if (value instanceof Number number) {
            Bytes bigEndian =
                    new FieldWriter().id64(number.longValue()).toBytes().from(8 - byteCount);
            return order.equals(ByteOrder.BIG_ENDIAN) ? bigEndian : bigEndian.reversed();
        } else if (value instanceof List<?> names) {
            return encode(names.stream().map(String::valueOf).collect(Collectors.joining("\0")), order);
        }
        return value instanceof Bytes bytes
                ? bytes
                : Bytes.wrap(value.toString().getBytes(StandardCharsets.ISO_8859_1));
    }
}
