package dgmtap.rtype;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.field.MalformedException;
import dgmtap.simple.Origin;
import dgmtap.simple.SlipException;
import dgmtap.text.Words;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one frame. It reads on after a typical mistake, and reports that mistake at the end. */
final class PacketDecoder {
    static final int HEADER_BYTES = 2;
    static final List<String> TYPES = List.of("CONNECTION", "ROOM", "GAME");
    static final List<String> REQUESTS = List.of("REQUEST", "REPLY", "ACK", "ERROR");
    static final List<String> CHANGES = List.of("CREATION", "MODIFICATION", "DESTRUCTION", "ERROR");
    static final List<List<String>> SUB_TYPES = List.of(
            List.of("AUTH", "DISC", "ALIVE"),
            List.of("JOIN", "LEAVE", "ROOMS", "PLAYERS", "READY", "ID", "STARFIELD", "MAP", "START", "FILE"),
            List.of("EVENT", "OBJECT", "BULLET", "SCORING", "GAMEOVER", "LEVELOVER", "STARFIELD"),
            List.of());

    private static final int GAME = 2;
    private static final int TIME_STAMP_BYTES = 4;

    private final Cursor in;
    private final Origin origin;
    private final Bytes frame;
    private @Nullable SlipException slip;

    PacketDecoder(Cursor in, Origin origin) {
        this.in = in;
        this.origin = origin;
        this.frame = in.unread();
    }

    /** Reads all fields, and throws what {@link dgmtap.simple.SimpleProtocol} expects for a malformed frame. */
    void decode(ByteOrder order) {
        if (frame.size() == 1 && frame.u8(0) == 0) {
            throw new MalformedException(
                    "a zero byte stands outside any packet: if it ends a text, count it in that packet's size",
                    new ByteRange(0, 1),
                    "a header",
                    "00");
        }
        HeaderSlip headerSlip = HeaderSlip.of(frame);
        boolean isTypeFirst = headerSlip == HeaderSlip.TYPE_BEFORE_SIZE;
        int size = isTypeFirst ? 0 : headerSlip == HeaderSlip.TWO_BYTE_SIZE ? in.u16("size") : in.u8("size");
        int header = readTypeByte();
        size = isTypeFirst ? in.u8("size") : size;
        PacketType type = identify(header);
        if (type != null && headerSlip != null) {
            slip = headerSlip.in(frame);
        } else if (size != in.remaining() || size > PacketType.MAX_DATA_BYTES) {
            throw wrongSize(size, type);
        }
        if (type != null) {
            in.order(order);
            readFields(type);
        }
        if (slip != null) {
            throw slip;
        }
    }

    private int readTypeByte() {
        int header = in.remaining() == 0 ? 0 : in.unread().u8(0);
        boolean isChange = header >> 6 == GAME || (header & ~0x30) == PacketType.FILE_OFFER.header();
        in.bits("packet_type", 6, 2, TYPES);
        in.bits("transaction", 4, 2, isChange ? CHANGES : REQUESTS);
        in.bits("sub_type", 0, 4, SUB_TYPES.get(header >> 6));
        in.skip(1);
        return header;
    }

    /** Names the packet's type. Bit-fields in C fill a byte from its lowest bit, so that order is tried too. */
    private @Nullable PacketType identify(int header) {
        Bytes data = in.unread();
        PacketType type = PacketType.of(header, data, origin);
        int reordered = (header & 3) << 6 | (header >> 2 & 3) << 4 | header >> 4;
        PacketType meant = PacketType.of(reordered, data, origin);
        boolean isUnknown = type == null
                && PacketType.of(header, data, new Origin(!origin.isClient(), origin.isDatagram())) == null;
        boolean isLoginReply =
                type == PacketType.EXTENSION && (meant == PacketType.AUTH_ACK || meant == PacketType.AUTH_ERROR);
        if ((isUnknown || isLoginReply)
                && meant != null
                && meant.hasLayout()
                && meant.fits(data.size())
                && meant.isDatagram() == origin.isDatagram()
                && meant != PacketType.ERROR) {
            String expected = "%02x".formatted(reordered);
            String found = "%02x".formatted(header);
            slip = new SlipException(
                    "bit order",
                    new MalformedException(
                            "its type byte is filled from the lowest bit, as C's bit-fields are:"
                                    + " put the type in the highest bits, so that "
                                    + found + " becomes " + expected,
                            new ByteRange(1, 2),
                            expected,
                            found));
            type = meant;
        }
        if (type != null) {
            in.identify(type.name());
        }
        return type;
    }

    private MalformedException wrongSize(int size, @Nullable PacketType type) {
        boolean omitsStamp = type != null
                && type.fields.contains(PacketField.TIME_STAMP)
                && size == in.remaining() - TIME_STAMP_BYTES;
        String problem = size == in.remaining()
                ? ", past the limit of 254"
                : ", but it has " + Words.count(in.remaining(), "byte") + " of data"
                        + (omitsStamp ? ": count the time stamp too" : "");
        return new MalformedException(
                "its size is " + size + problem,
                new ByteRange(0, 1),
                Integer.toString(Math.min(in.remaining(), PacketType.MAX_DATA_BYTES)),
                Integer.toString(size));
    }

    private void readFields(PacketType type) {
        int excess = in.remaining() - type.minDataBytes();
        if (type.fields.contains(PacketField.TIME_STAMP) && type.hasFixedSize() && excess == -TIME_STAMP_BYTES) {
            boolean beginsWithId =
                    type.fields.contains(PacketField.PLAYER_ID) && in.unread().u32(0) < RtypeProtocol.MAX_PLAYERS;
            throw sizeFault(
                    type,
                    beginsWithId
                            ? "it begins with the player's ID: put the 4-byte time stamp before that"
                            : "a 4-byte field is missing: check that the time stamp comes first");
        } else if (type == PacketType.SCORING
                && excess == TIME_STAMP_BYTES
                && in.unread().u32(TIME_STAMP_BYTES) < RtypeProtocol.MAX_PLAYERS) {
            slip = new SlipException(
                    "time stamp",
                    sizeFault(type, "the player's ID comes after 4 other bytes: SCORING has no time stamp"));
            in.skip(TIME_STAMP_BYTES);
        }
        boolean isPadded = type.hasFixedSize() && type.minDataBytes() % 4 == 1 && excess == 3;
        if (isPadded) {
            slip = new SlipException(
                    "padding",
                    sizeFault(
                            type,
                            "its last field takes 4 bytes, as in a padded struct or an enum: send it as one byte"));
        }
        type.fields.forEach(field -> field.read(in));
        if (type == PacketType.DISCONNECT && in.remaining() > 0) {
            // The prose says that the client sends its login, but also that the size is 0. Both are accepted.
            PacketField.LOGIN.read(in);
        }
    }

    private MalformedException sizeFault(PacketType type, String cause) {
        return new MalformedException(
                "it has " + Words.count(in.remaining(), "byte") + " of data, not " + type.minDataBytes() + "; " + cause,
                new ByteRange(HEADER_BYTES, frame.size()),
                Integer.toString(type.minDataBytes()),
                Integer.toString(in.remaining()));
    }
}
