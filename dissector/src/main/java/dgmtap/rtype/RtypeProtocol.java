package dgmtap.rtype;

import dgmtap.bytes.Bytes;
import dgmtap.cited.Specification;
import dgmtap.field.Cursor;
import dgmtap.framing.FrameCutter;
import dgmtap.framing.SlipTolerant;
import dgmtap.protocol.Content;
import dgmtap.protocol.Vocabulary;
import dgmtap.simple.Check;
import dgmtap.simple.Origin;
import dgmtap.simple.SimpleProtocol;
import dgmtap.stream.Connection;
import dgmtap.stream.Side;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * R-Type's framing and decoding. A packet has a header of two bytes, and then its data.
 *
 * <pre>
 * byte 0         byte 1, from the highest bit                bytes 2...
 * size of data   type(2 bits) transaction(2) sub-type(4)     data, up to 254 bytes
 * </pre>
 */
public final class RtypeProtocol extends SimpleProtocol
        implements SlipTolerant, SlipTolerant.NearMissRecogniser, Specification.Source {
    public static final Pattern VALID_LOGIN = Pattern.compile("[A-Za-z_][A-Za-z_0-9]{0,10}");
    public static final int MAX_ROOMS = 10;
    public static final int MAX_PLAYERS = 4;

    private static final int USUAL_PORT = 4259;
    private static final Pattern TEXT_PACKET = Pattern.compile("(?s)(..|\\x00..)[^\\x00-\\x1f]++\\s*\\x00*");
    private static final Pattern SHORT_HEADER_AND_NAME = Pattern.compile("[\\x00-\\x10]{2,6}[A-Za-z_]\\x00?\\w");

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
                RtypeRules.BYTE_ORDER,
                RtypeRules.LOGIN_TAKEN,
                RtypeRules.ROOM_STATE,
                RtypeRules.ROOM_REPORT,
                RtypeRules.PLAYER_ID,
                RtypeRules.OBJECT_ID,
                RtypeRules.EXTRA_SUB_TYPE);
        this.order = order;
    }

    private static Vocabulary buildVocabulary() {
        Vocabulary names = Vocabulary.ofTypes(
                        Stream.of(PacketType.values()).map(Enum::name).toArray(String[]::new))
                .with(Vocabulary.Kind.NUMBER, "size")
                .naming("packet_type", PacketDecoder.TYPES)
                .naming(
                        "transaction",
                        Stream.concat(PacketDecoder.REQUESTS.stream(), PacketDecoder.CHANGES.stream())
                                .toList())
                .naming(
                        "sub_type",
                        PacketDecoder.SUB_TYPES.stream().flatMap(List::stream).toList());
        for (PacketField field : PacketField.values()) {
            names = names.with(field.kind, field.fieldName());
        }
        return names;
    }

    /**
     * Requires both a login or a JOIN in plain text, and the server's reply to it. Either alone matches too much other
     * traffic. Their headers may have a typical mistake.
     */
    @Override
    public Specification specification() {
        return new Specification(
                "R-Type", "R-Type Protocol, an experimental memo", "It names no revision and no place of publication.");
    }

    @Override
    protected boolean recognises(Bytes fromClient, Bytes fromServer) {
        if (fromClient.startsWith(PacketType.AUTH.with(order, "")) && opensWith(fromServer, PacketType.AUTH_ERROR)) {
            return true;
        }
        return opensWith(fromClient, PacketType.AUTH)
                ? opensWith(fromServer, PacketType.AUTH_ACK) || opensWith(fromServer, PacketType.AUTH_ERROR)
                : opensWith(fromClient, PacketType.JOIN)
                        && (opensWith(fromServer, PacketType.JOIN_ACK) || opensWith(fromServer, PacketType.JOIN_ERROR));
    }

    /** Whether some first part of the bytes is a packet of this type, with plain text if it has any. */
    private boolean opensWith(Bytes bytes, PacketType type) {
        if (bytes.size() < PacketDecoder.HEADER_BYTES) {
            return false;
        }
        Origin origin = type == PacketType.AUTH || type == PacketType.JOIN ? Origin.CLIENT : Origin.SERVER;
        return IntStream.concat(
                        IntStream.of(frameSize(bytes)),
                        Stream.of(HeaderSlip.values()).mapToInt(slip -> slip.frameSize(bytes)))
                .filter(size -> size >= PacketDecoder.HEADER_BYTES && size <= bytes.size())
                .mapToObj(bytes::first)
                .filter(frame -> type.fields.isEmpty()
                        ? frame.size() <= 3
                        : TEXT_PACKET.matcher(frame.latin1()).matches())
                .map(frame -> read(frame, origin))
                .anyMatch(packet ->
                        packet.type().equals(type.name()) && !packet.has("trailing") && !packet.has("undecoded"));
    }

    /** On the usual port, the client's first packet is enough: any that it may send, or text after a short header. */
    @Override
    public boolean isNearMiss(Connection connection, Bytes fromInitiator) {
        if (connection.acceptor().port() != USUAL_PORT) {
            return false;
        }
        int size = frameSize(fromInitiator);
        return SHORT_HEADER_AND_NAME.matcher(fromInitiator.latin1()).lookingAt()
                || (size == fromInitiator.size()
                        && read(fromInitiator, Origin.CLIENT).isUnderstood());
    }

    @Override
    public FrameCutter newCutter(Side sender) {
        return new PacketCutter(sender.pick(Origin.CLIENT, Origin.SERVER));
    }

    @Override
    public int maxFrameSize() {
        return HeaderSlip.TWO_BYTE_SIZE.headerSize() + 0xFFFF;
    }

    @Override
    protected int frameSize(Bytes bytes) {
        return PacketDecoder.HEADER_BYTES + bytes.u8(0);
    }

    @Override
    protected void decode(Cursor in, Origin origin) {
        new PacketDecoder(in, origin).decode(order);
    }

    @Override
    protected Supplier<Check> newChecks() {
        PlayerRegistry registry = new PlayerRegistry();
        return () -> new SessionChecks(registry);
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
