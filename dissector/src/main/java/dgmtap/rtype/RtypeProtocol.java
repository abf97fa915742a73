package dgmtap.rtype;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.field.MalformedException;
import dgmtap.protocol.Content;
import dgmtap.protocol.Vocabulary;
import dgmtap.simple.Check;
import dgmtap.simple.Origin;
import dgmtap.simple.SimpleProtocol;
import dgmtap.text.Words;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * R-Type's framing and decoding. A packet has a header of two bytes, and then its data.
 *
 * <pre>
 * byte 0         byte 1, from the highest bit                bytes 2...
 * size of data   type(2 bits) transaction(2) sub-type(4)     data, up to 254 bytes
 * </pre>
 */
public final class RtypeProtocol extends SimpleProtocol {
    public static final Pattern VALID_LOGIN = Pattern.compile("[A-Za-z_][A-Za-z_0-9]{0,10}");
    public static final int MAX_ROOMS = 10;
    public static final int MAX_PLAYERS = 4;

    private static final int HEADER_BYTES = 2;
    private static final int GAME = 2;
    private static final List<String> TYPES = List.of("CONNECTION", "ROOM", "GAME");
    private static final List<String> REQUESTS = List.of("REQUEST", "REPLY", "ACK", "ERROR");
    private static final List<String> CHANGES = List.of("CREATION", "MODIFICATION", "DESTRUCTION", "ERROR");
    private static final List<List<String>> SUB_TYPES = List.of(
            List.of("AUTH", "DISC", "ALIVE"),
            List.of("JOIN", "LEAVE", "ROOMS", "PLAYERS", "READY", "ID", "STARFIELD", "MAP", "START", "FILE"),
            List.of("EVENT", "OBJECT", "BULLET", "SCORING", "GAMEOVER", "LEVELOVER", "STARFIELD"),
            List.of());

    private final ByteOrder order;

    /** Reads numbers in this byte order. The specification does not name one. */
    public RtypeProtocol(ByteOrder order) {
        super(
                "rtype",
                buildVocabulary(),
                RtypeRules.LOGIN_GRAMMAR,
                RtypeRules.ROOM_LIMIT,
                RtypeRules.FILE_SIZE,
                RtypeRules.TIME_STAMP_ORDER,
                RtypeRules.WRONG_TRANSPORT,
                RtypeRules.UNKNOWN_OBJECT,
                RtypeRules.TABLE_FORM,
                RtypeRules.BYTE_ORDER);
        this.order = order;
    }

    private static Vocabulary buildVocabulary() {
        Vocabulary names = Vocabulary.ofTypes(
                        Stream.of(PacketType.values()).map(Enum::name).toArray(String[]::new))
                .with(Vocabulary.Kind.NUMBER, "size")
                .naming("packet_type", TYPES)
                .naming(
                        "transaction",
                        Stream.concat(REQUESTS.stream(), CHANGES.stream()).toList())
                .naming("sub_type", SUB_TYPES.stream().flatMap(List::stream).toList());
        for (PacketField field : PacketField.values()) {
            names = names.with(field.kind, field.fieldName());
        }
        return names;
    }

    /**
     * Requires both a login in plain text and the server's reply to it. Either alone matches too much other traffic.
     */
    @Override
    protected boolean recognises(Bytes fromClient, Bytes fromServer) {
        boolean isRefused = opensWith(fromServer, PacketType.AUTH_ERROR);
        return opensWith(fromClient, PacketType.AUTH)
                ? isRefused || fromServer.startsWith(PacketType.AUTH_ACK.with(order))
                : isRefused && fromClient.startsWith(PacketType.AUTH.with(order, ""));
    }

    private static boolean opensWith(Bytes bytes, PacketType type) {
        return bytes.size() > HEADER_BYTES
                && bytes.u8(1) == type.header()
                && bytes.size() >= HEADER_BYTES + bytes.u8(0)
                && bytes.from(HEADER_BYTES).first(bytes.u8(0)).latin1().matches("[^\\x00-\\x1f]++\\s*\\x00*");
    }

    @Override
    protected int frameSize(Bytes bytes) {
        return HEADER_BYTES + bytes.u8(0);
    }

    @Override
    protected void decode(Cursor in, Origin origin) {
        int size = in.u8("size");
        int header = in.remaining() == 0 ? 0 : in.unread().u8(0);
        boolean isChange = header >> 6 == GAME || (header & ~0x30) == PacketType.FILE_OFFER.header();
        in.bits("packet_type", 6, 2, TYPES);
        in.bits("transaction", 4, 2, isChange ? CHANGES : REQUESTS);
        in.bits("sub_type", 0, 4, SUB_TYPES.get(header >> 6));
        in.skip(1);
        PacketType type = PacketType.of(header, in.unread(), origin);
        in.identify(type == null ? UNKNOWN : type.name());
        if (size != in.remaining() || size > PacketType.MAX_DATA_BYTES) {
            String hint = size == in.remaining() + HEADER_BYTES ? ": leave the header out of the size" : "";
            throw new MalformedException(
                    "its size is " + size
                            + (size == in.remaining()
                                    ? ", past the limit of 254"
                                    : ", but it has " + Words.count(in.remaining(), "byte") + " of data" + hint),
                    new ByteRange(0, 1),
                    Integer.toString(Math.min(in.remaining(), PacketType.MAX_DATA_BYTES)),
                    Integer.toString(size));
        }
        in.order(order);
        (type == null ? List.<PacketField>of() : type.fields).forEach(field -> field.read(in));
        if (type == PacketType.DISCONNECT && in.remaining() > 0) {
            // The prose says that the client sends its login, but also that the size is 0. Both are accepted.
            PacketField.LOGIN.read(in);
        }
    }

    @Override
    protected Supplier<Check> newChecks() {
        RoomTracker rooms = new RoomTracker();
        return () -> new SessionChecks(rooms);
    }

    @Override
    protected Content.Interest interest(String type) {
        if (type.equals(UNKNOWN)) {
            return Content.Interest.NOTABLE;
        }
        PacketType packet = PacketType.valueOf(type);
        return packet == PacketType.ALIVE
                ? Content.Interest.IDLE
                : packet.isDatagram() || packet == PacketType.FILE_DATA
                        ? Content.Interest.RECURRING
                        : Content.Interest.NOTABLE;
    }
}
