package dgmtap.rtype;

import dgmtap.bytes.Bytes;
import dgmtap.field.FieldWriter;
import dgmtap.simple.Origin;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Every packet: who sends it, its second byte, its section, and its data. The specification gives packets no names,
 * only the three parts of that byte, which is written here in hex as type, transaction and sub-type.
 */
public enum PacketType {
    AUTH(Sender.CLIENT, 0x000, "4.2", Part.LOGIN),
    AUTH_ACK(Sender.SERVER, 0x020, "4.2"),
    AUTH_ERROR(Sender.SERVER, 0x030, "4.2", Part.TEXT),
    DISCONNECT(Sender.CLIENT, 0x001, "4.3.1"),
    JOIN(Sender.CLIENT, 0x100, "4.3.2", Part.ROOM),
    JOIN_ACK(Sender.SERVER, 0x120, "4.3.2"),
    JOIN_ERROR(Sender.SERVER, 0x130, "4.3.2", Part.TEXT),
    LEAVE(Sender.CLIENT, 0x101, "4.3.3", Part.ROOM),
    LEAVE_ACK(Sender.SERVER, 0x121, "4.3.3"),
    LEAVE_ERROR(Sender.SERVER, 0x131, "4.3.3", Part.TEXT),
    ROOMS(Sender.CLIENT, 0x102, "4.3.4"),
    ROOMS_REPLY(Sender.SERVER, 0x112, "4.3.4", Part.ROOMS),
    PLAYERS(Sender.CLIENT, 0x103, "4.3.5", Part.ROOM),
    PLAYERS_REPLY(Sender.SERVER, 0x113, "4.3.5", Part.LOGINS),
    PLAYERS_ERROR(Sender.SERVER, 0x133, "4.3.5", Part.TEXT),
    READY(Sender.CLIENT, 0x104, "4.3.6"),
    READY_REPLY(Sender.SERVER, 0x114, "4.3.6", Part.LOGIN),
    READY_ERROR(Sender.SERVER, 0x134, "4.3.6", Part.TEXT),
    PLAYER_INFO(Sender.SERVER, 0x115, "4.3.7", Part.PORT, Part.PLAYER_ID, Part.LOGIN),
    FILE_OFFER(Sender.SERVER, 0x109, "4.3.8", Part.FILE_SIZE, Part.FILE_NAME),
    FILE_WANTED(Sender.CLIENT, 0x109, "4.3.8"),
    FILE_PRESENT(Sender.CLIENT, 0x129, "4.3.8"),
    FILE_DATA(Sender.SERVER, 0x119, "4.3.8", Part.DATA),
    /** A FILE_DATA without data. */
    FILE_END(Sender.SERVER, 0x119, "4.3.8"),
    FILES_END(Sender.SERVER, 0x129, "4.3.8"),
    /** The table's form of both FILE_WANTED and FILE_PRESENT. */
    FILE_ANSWER(Sender.CLIENT, 0x119, "4.3.8"),
    START(Sender.CLIENT, 0x108, "4.3.9"),
    START_ACK(Sender.SERVER, 0x128, "4.3.9"),
    MOVE(Sender.CLIENT, 0x210, "4.5.1.1", Part.TIME_STAMP, Part.PLAYER_ID, Part.EVENT),
    MOVED(
            Sender.SERVER,
            0x210,
            "4.5.1.1",
            Part.TIME_STAMP,
            Part.PLAYER_ID,
            Part.X_POSITION,
            Part.Y_POSITION,
            Part.DIRECTION),
    LEAVE_GAME(Sender.CLIENT, 0x220, "4.5.1.2", Part.TIME_STAMP, Part.PLAYER_ID, Part.EVENT),
    OBJECT_CREATION(
            Sender.SERVER,
            0x201,
            "4.5.2.1",
            Part.TIME_STAMP,
            Part.OBJECT_ID,
            Part.X_POSITION,
            Part.Y_POSITION,
            Part.DIRECTION,
            Part.FILE_NAME),
    OBJECT_MODIFICATION(
            Sender.SERVER,
            0x211,
            "4.5.2.2",
            Part.TIME_STAMP,
            Part.OBJECT_ID,
            Part.X_POSITION,
            Part.Y_POSITION,
            Part.DIRECTION),
    OBJECT_DESTRUCTION(
            Sender.SERVER,
            0x221,
            "4.5.2.3",
            Part.TIME_STAMP,
            Part.OBJECT_ID,
            Part.X_POSITION,
            Part.Y_POSITION,
            Part.DIRECTION),
    BULLET_CREATION(
            Sender.CLIENT,
            0x202,
            "4.5.3",
            Part.TIME_STAMP,
            Part.LOCAL_ID,
            Part.PARENT_ID,
            Part.X_POSITION,
            Part.Y_POSITION,
            Part.DIRECTION,
            Part.FILE_NAME),
    BULLET_MODIFICATION(
            Sender.SERVER,
            0x212,
            "4.5.3",
            Part.TIME_STAMP,
            Part.LOCAL_ID,
            Part.OBJECT_ID,
            Part.X_POSITION,
            Part.Y_POSITION,
            Part.DIRECTION),
    SCORING(Sender.SERVER, 0x213, "4.5.4", Part.PLAYER_ID, Part.SCORE),
    GAME_OVER(Sender.SERVER, 0x224, "4.5.5"),
    LEVEL_OVER(Sender.SERVER, 0x225, "4.6"),
    // These have a sub-type and no layout, and pass with any transaction.
    ALIVE(Sender.EITHER, 0x002, "4.1.4", Part.DATA),
    STARFIELD(Sender.EITHER, 0x106, "4.1.4", Part.DATA),
    MAP(Sender.EITHER, 0x107, "4.1.4", Part.DATA),
    GAME_STARFIELD(Sender.EITHER, 0x206, "4.1.4", Part.DATA),
    /** The server's answer to any packet that it cannot handle. */
    ERROR(Sender.SERVER, 0x03F, "4", Part.TEXT);

    public static final int MAX_DATA_BYTES = 254;
    private static final int TRANSACTION_BITS = 0x30;
    private static final PacketType[] ALL = values();

    final String section;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable, but its type does not say so.
    final List<Part> parts;

    private final Sender sender;
    private final int header;

    private enum Sender {
        CLIENT,
        SERVER,
        EITHER
    }

    PacketType(Sender sender, int digits, String section, Part... parts) {
        this.sender = sender;
        this.header = (digits >> 8) << 6 | (digits & 0x3F);
        this.section = section;
        this.parts = List.of(parts);
    }

    /** Where the specification's tables differ from its prose, their forms are known too. */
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
            // Here it is the prose that has the ambiguous form, and no login has a space.
            return READY_ERROR;
        }
        for (PacketType type : ALL) {
            if (type.sender == Sender.EITHER
                    ? type.header == (header & ~TRANSACTION_BITS)
                    : type.header == header && origin.isClient() == (type.sender == Sender.CLIENT)) {
                return type;
            }
        }
        return !origin.isClient() && (header & TRANSACTION_BITS) == TRANSACTION_BITS && header >> 6 < 3 ? ERROR : null;
    }

    int header() {
        return header;
    }

    /** Whether it belongs on UDP. */
    public boolean isDatagram() {
        return header >> 6 == 2
                && sender != Sender.EITHER
                && this != LEAVE_GAME
                && this != GAME_OVER
                && this != LEVEL_OVER;
    }

    /** A packet with a value for each of its fields. */
    public Bytes with(ByteOrder order, Object... values) {
        Bytes data = IntStream.range(0, parts.size())
                .mapToObj(i -> parts.get(i).encode(values[i], order))
                .reduce(Bytes.EMPTY, Bytes::concat);
        return new FieldWriter().u8(data.size()).u8(header).bytes(data).toBytes();
    }
}
