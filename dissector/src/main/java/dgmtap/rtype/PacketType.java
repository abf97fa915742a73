package dgmtap.rtype;

import dgmtap.bytes.Bytes;
import dgmtap.field.FieldWriter;
import dgmtap.simple.Origin;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Every packet type, with its sender, its header byte, its section of the specification, and its fields.
 *
 * <p>The specification gives packets no names, only the three parts of the header byte. They are written here as three
 * hex digits: type, transaction and sub-type. The specification's prose and its tables disagree on some headers. The
 * values here are those of the prose, and {@link #of} also accepts those of the tables.
 */
public enum PacketType {
    AUTH(Sender.CLIENT, 0x000, "4.2", PacketField.LOGIN),
    AUTH_ACK(Sender.SERVER, 0x020, "4.2"),
    AUTH_ERROR(Sender.SERVER, 0x030, "4.2", PacketField.TEXT),
    DISCONNECT(Sender.CLIENT, 0x001, "4.3.1"),
    JOIN(Sender.CLIENT, 0x100, "4.3.2", PacketField.ROOM),
    JOIN_ACK(Sender.SERVER, 0x120, "4.3.2"),
    JOIN_ERROR(Sender.SERVER, 0x130, "4.3.2", PacketField.TEXT),
    LEAVE(Sender.CLIENT, 0x101, "4.3.3", PacketField.ROOM),
    LEAVE_ACK(Sender.SERVER, 0x121, "4.3.3"),
    LEAVE_ERROR(Sender.SERVER, 0x131, "4.3.3", PacketField.TEXT),
    ROOMS(Sender.CLIENT, 0x102, "4.3.4"),
    ROOMS_REPLY(Sender.SERVER, 0x112, "4.3.4", PacketField.ROOMS),
    PLAYERS(Sender.CLIENT, 0x103, "4.3.5", PacketField.ROOM),
    PLAYERS_REPLY(Sender.SERVER, 0x113, "4.3.5", PacketField.LOGINS),
    PLAYERS_ERROR(Sender.SERVER, 0x133, "4.3.5", PacketField.TEXT),
    READY(Sender.CLIENT, 0x104, "4.3.6"),
    READY_REPLY(Sender.SERVER, 0x114, "4.3.6", PacketField.LOGIN),
    READY_ERROR(Sender.SERVER, 0x134, "4.3.6", PacketField.TEXT),
    PLAYER_INFO(Sender.SERVER, 0x115, "4.3.7", PacketField.PORT, PacketField.PLAYER_ID, PacketField.LOGIN),
    FILE_OFFER(Sender.SERVER, 0x109, "4.3.8", PacketField.FILE_SIZE, PacketField.FILE_NAME),
    FILE_WANTED(Sender.CLIENT, 0x109, "4.3.8"),
    FILE_PRESENT(Sender.CLIENT, 0x129, "4.3.8"),
    FILE_DATA(Sender.SERVER, 0x119, "4.3.8", PacketField.DATA),
    /** A FILE_DATA without data. */
    FILE_END(Sender.SERVER, 0x119, "4.3.8"),
    FILES_END(Sender.SERVER, 0x129, "4.3.8"),
    /** The single header that the table gives for both FILE_WANTED and FILE_PRESENT. */
    FILE_ANSWER(Sender.CLIENT, 0x119, "4.3.8"),
    START(Sender.CLIENT, 0x108, "4.3.9"),
    START_ACK(Sender.SERVER, 0x128, "4.3.9"),
    MOVE(Sender.CLIENT, 0x210, "4.5.1.1", PacketField.TIME_STAMP, PacketField.PLAYER_ID, PacketField.EVENT),
    MOVED(
            Sender.SERVER,
            0x210,
            "4.5.1.1",
            PacketField.TIME_STAMP,
            PacketField.PLAYER_ID,
            PacketField.X_POSITION,
            PacketField.Y_POSITION,
            PacketField.DIRECTION),
    LEAVE_GAME(Sender.CLIENT, 0x220, "4.5.1.2", PacketField.TIME_STAMP, PacketField.PLAYER_ID, PacketField.EVENT),
    OBJECT_CREATION(
            Sender.SERVER,
            0x201,
            "4.5.2.1",
            PacketField.TIME_STAMP,
            PacketField.OBJECT_ID,
            PacketField.X_POSITION,
            PacketField.Y_POSITION,
            PacketField.DIRECTION,
            PacketField.FILE_NAME),
    OBJECT_MODIFICATION(
            Sender.SERVER,
            0x211,
            "4.5.2.2",
            PacketField.TIME_STAMP,
            PacketField.OBJECT_ID,
            PacketField.X_POSITION,
            PacketField.Y_POSITION,
            PacketField.DIRECTION),
    OBJECT_DESTRUCTION(
            Sender.SERVER,
            0x221,
            "4.5.2.3",
            PacketField.TIME_STAMP,
            PacketField.OBJECT_ID,
            PacketField.X_POSITION,
            PacketField.Y_POSITION,
            PacketField.DIRECTION),
    BULLET_CREATION(
            Sender.CLIENT,
            0x202,
            "4.5.3",
            PacketField.TIME_STAMP,
            PacketField.LOCAL_ID,
            PacketField.PARENT_ID,
            PacketField.X_POSITION,
            PacketField.Y_POSITION,
            PacketField.DIRECTION,
            PacketField.FILE_NAME),
    BULLET_MODIFICATION(
            Sender.SERVER,
            0x212,
            "4.5.3",
            PacketField.TIME_STAMP,
            PacketField.LOCAL_ID,
            PacketField.OBJECT_ID,
            PacketField.X_POSITION,
            PacketField.Y_POSITION,
            PacketField.DIRECTION),
    SCORING(Sender.SERVER, 0x213, "4.5.4", PacketField.PLAYER_ID, PacketField.SCORE),
    GAME_OVER(Sender.SERVER, 0x224, "4.5.5"),
    LEVEL_OVER(Sender.SERVER, 0x225, "4.6"),
    // The specification gives these a sub-type but no layout, so any transaction and any data are accepted.
    ALIVE(Sender.EITHER, 0x002, "4.1.4", PacketField.DATA),
    STARFIELD(Sender.EITHER, 0x106, "4.1.4", PacketField.DATA),
    MAP(Sender.EITHER, 0x107, "4.1.4", PacketField.DATA),
    GAME_STARFIELD(Sender.EITHER, 0x206, "4.1.4", PacketField.DATA),
    /** A sub-type beyond those that the specification lists. It requires "at least" those, so it allows more. */
    EXTENSION(Sender.EITHER, 0x00F, "4.1.4", PacketField.DATA),
    /** The server's reply to any packet that it cannot handle. */
    ERROR(Sender.SERVER, 0x03F, "4", PacketField.TEXT);

    public static final int MAX_DATA_BYTES = 254;
    private static final int TRANSACTION_BITS = 0x30;
    private static final PacketType[] ALL = values();

    final String section;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable, but its type does not say so.
    final List<PacketField> fields;

    private final Sender sender;
    private final int header;

    private enum Sender {
        CLIENT,
        SERVER,
        EITHER
    }

    PacketType(Sender sender, int digits, String section, PacketField... fields) {
        this.sender = sender;
        this.header = (digits >> 8) << 6 | (digits & 0x3F);
        this.section = section;
        this.fields = List.of(fields);
    }

    /** Identifies a packet by its header byte, its data and its sender. Returns null if it is of no known type. */
    static @Nullable PacketType of(int header, Bytes data, Origin origin) {
        if (origin.isClient() && header == 0x09) {
            return DISCONNECT;
        } else if (origin.isClient() && header == BULLET_MODIFICATION.header) {
            return BULLET_CREATION;
        } else if (origin.isClient() && header == MOVE.header && !origin.isDatagram()) {
            return LEAVE_GAME;
        } else if (!origin.isClient() && header == FILE_END.header && data.isEmpty()) {
            return FILE_END;
        } else if (!origin.isClient()
                && header == READY_REPLY.header
                && data.latin1().contains(" ")) {
            // The prose gives the error the same header as the reply. A login has no spaces, so this is an error text.
            return READY_ERROR;
        }
        for (PacketType type : ALL) {
            if (type.sender == Sender.EITHER
                    ? type != EXTENSION && type.header == (header & ~TRANSACTION_BITS)
                    : type.header == header && origin.isClient() == (type.sender == Sender.CLIENT)) {
                return type;
            }
        }
        if (header >> 6 >= PacketDecoder.TYPES.size()) {
            return null;
        } else if (!origin.isClient() && (header & TRANSACTION_BITS) == TRANSACTION_BITS) {
            return ERROR;
        }
        return (header & 0xF) >= PacketDecoder.SUB_TYPES.get(header >> 6).size() ? EXTENSION : null;
    }

    int header() {
        return header;
    }

    /** Whether the specification says what the packet's data is. */
    boolean hasLayout() {
        return sender != Sender.EITHER;
    }

    /** Returns the size of the fields that have a fixed one. */
    int minDataBytes() {
        int total = 0;
        for (PacketField field : fields) {
            total += field.byteCount;
        }
        return total;
    }

    boolean hasFixedSize() {
        return this != DISCONNECT && (fields.isEmpty() || fields.get(fields.size() - 1).byteCount > 0);
    }

    boolean fits(int dataBytes) {
        return hasFixedSize() ? dataBytes == minDataBytes() : dataBytes >= minDataBytes();
    }

    /** Whether this packet is sent only during a game. */
    boolean isOfGame() {
        return header >> 6 == 2 && hasLayout();
    }

    /** Whether the specification sends this packet over UDP. */
    public boolean isDatagram() {
        return isOfGame() && this != LEAVE_GAME && this != GAME_OVER && this != LEVEL_OVER;
    }

    /**
     * Encodes a packet of this type.
     *
     * @param values one for each field, in order: a Number, a String, a List of Strings, or Bytes
     */
    public Bytes with(ByteOrder order, Object... values) {
        Bytes data = IntStream.range(0, fields.size())
                .mapToObj(i -> fields.get(i).encode(values[i], order))
                .reduce(Bytes.EMPTY, Bytes::concat);
        return new FieldWriter().u8(data.size()).u8(header).bytes(data).toBytes();
    }
}
