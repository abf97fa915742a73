package dgmtap.rtype;

import dgmtap.bytes.Bytes;
import dgmtap.framing.FrameCutter;
import dgmtap.protocol.Framing;
import dgmtap.simple.Origin;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the ends of one sender's packets. A {@link HeaderSlip} is assumed only if the standard reading of the next
 * packet is implausible, and all pending bytes are plausible packets under the slip. A pause is no evidence, since the
 * network may hold up the rest of a lawful packet.
 */
final class PacketCutter implements FrameCutter {
    /** This many plausible packets in a row count as proof, whatever follows them. */
    private static final int PACKETS_TO_PROVE = 4;

    private static final Pattern PLAIN_TEXT = Pattern.compile("[^\\x00-\\x1f]*+\\x00*");
    private static final Pattern PLAIN_LIST = Pattern.compile("[^\\x01-\\x1f]*");

    private final Origin origin;
    private @Nullable HeaderSlip slip;
    private boolean lastEndedInText;

    PacketCutter(Origin origin) {
        this.origin = origin;
    }

    @Override
    public int cut(Bytes pending, Flow flow) {
        if (pending.size() < PacketDecoder.HEADER_BYTES) {
            return Framing.INCOMPLETE;
        }
        int size = sizeOf(pending);
        if (size > pending.size()) {
            return Framing.INCOMPLETE;
        }
        PacketType type = size < PacketDecoder.HEADER_BYTES
                ? null
                : typeOf(pending.first(size), HeaderSlip.of(pending.first(size)));
        lastEndedInText = type != null && type.hasLayout() && !type.hasFixedSize() && type != PacketType.FILE_DATA;
        return size;
    }

    private int sizeOf(Bytes pending) {
        int standard = frameSize(pending, null);
        if (slip != null) {
            int size = frameSize(pending, slip);
            boolean isStandard = size < PacketDecoder.HEADER_BYTES
                    || (size <= pending.size() && !arePackets(pending, slip) && arePackets(pending, null));
            return isStandard ? standard : size;
        } else if (mayBePacket(pending, standard)) {
            return standard;
        } else if (lastEndedInText && pending.u8(0) == 0 && arePackets(pending.from(1), null)) {
            // A text's final zero that its size leaves out is cut off alone, so that the packets after it can be read.
            return 1;
        }
        for (HeaderSlip candidate : HeaderSlip.values()) {
            if (arePackets(pending, candidate)) {
                slip = candidate;
                return frameSize(pending, candidate);
            }
        }
        return standard;
    }

    private static int frameSize(Bytes bytes, @Nullable HeaderSlip slip) {
        return slip == null ? PacketDecoder.HEADER_BYTES + bytes.u8(0) : slip.frameSize(bytes);
    }

    /** Whether the bytes begin with a plausible standard packet, or with a part of one. */
    private boolean mayBePacket(Bytes bytes, int size) {
        PacketType type = typeOf(bytes.first(size), null);
        return type != null
                && (type != PacketType.EXTENSION || size > PacketDecoder.HEADER_BYTES)
                && (type != PacketType.AUTH || size > PacketDecoder.HEADER_BYTES)
                && (type == PacketType.FILE_END || type.fits(size - PacketDecoder.HEADER_BYTES))
                && hasPlainText(type, bytes.first(size).from(PacketDecoder.HEADER_BYTES));
    }

    /** Whether the bytes are whole packets with known layouts. The last may be followed by a stray zero. */
    private boolean arePackets(Bytes bytes, @Nullable HeaderSlip assumed) {
        Bytes rest = bytes;
        for (int count = 0; count < PACKETS_TO_PROVE && (count == 0 || !rest.isEmpty()); count++) {
            if (rest.size() < PacketDecoder.HEADER_BYTES) {
                return count > 0 && assumed == null && rest.u8(0) == 0;
            }
            int size = frameSize(rest, assumed);
            int headerSize = assumed == null ? PacketDecoder.HEADER_BYTES : assumed.headerSize();
            PacketType type = size < headerSize || size > rest.size() ? null : typeOf(rest.first(size), assumed);
            if (type == null
                    || !type.hasLayout()
                    || type.isDatagram()
                    || !type.fits(size - headerSize)
                    || !hasPlainText(type, rest.slice(headerSize, size))) {
                return false;
            }
            rest = rest.from(size);
        }
        return true;
    }

    private @Nullable PacketType typeOf(Bytes frame, @Nullable HeaderSlip assumed) {
        return assumed == null
                ? PacketType.of(frame.u8(1), frame.from(PacketDecoder.HEADER_BYTES), origin)
                : PacketType.of(assumed.typeByte(frame), frame.from(assumed.headerSize()), origin);
    }

    /** Control characters in a text are most likely the header of the next packet. */
    private static boolean hasPlainText(PacketType type, Bytes data) {
        if (type.hasFixedSize() || type.fields.contains(PacketField.DATA) || data.size() <= type.minDataBytes()) {
            return true;
        }
        boolean isList = type == PacketType.ROOMS_REPLY || type == PacketType.PLAYERS_REPLY;
        return (isList ? PLAIN_LIST : PLAIN_TEXT)
                .matcher(data.from(type.minDataBytes()).latin1())
                .matches();
    }

    /** Any size byte begins a packet, so no bytes are ever corrupt. */
    @Override
    public int junkSize(Bytes pending) {
        return 1;
    }

    @Override
    public boolean distrustsSizes() {
        return slip != null;
    }
}
