package dgmtap.dgmt.wire;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.field.Field;
import dgmtap.field.FieldWriter;
import dgmtap.field.MalformedException;
import dgmtap.text.Words;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Encodes messages as frames, and decodes frames. It has no state, so any thread may call it.
 *
 * <pre>magic(4 or 7) size(2) type(1) fields...      a keep-alive ends after the size</pre>
 */
public final class Codec {
    private Codec() {}

    /** Returns the whole frame of a message, header included. */
    public static Bytes encode(DgmtMessage message, Channel channel, Revision revision) {
        FieldWriter payload = new FieldWriter();
        if (!(message instanceof KeepAlive)) {
            message.write(payload.u8(message.type().code(revision)), revision);
        }
        return channel.frame(payload.toBytes());
    }

    /** Reads the payload by the layouts of {@code channel}, whichever magic the frame has. It never throws. */
    public static Decoded decode(Bytes frame, Channel channel, Revision revision) {
        return read(Cursor.over(frame), channel, revision);
    }

    /**
     * Decodes under the preferred revision if that fits exactly, and otherwise under the nearest one that does. If
     * none fits, it returns the result under the preferred one.
     */
    public static Decoded decodeLeniently(Bytes frame, Channel channel, Revision preferred) {
        Decoded plain = decode(frame, channel, preferred);
        if (plain.isExact()) {
            return plain;
        }
        return Stream.of(Revision.values())
                .filter(revision -> revision != preferred)
                .sorted(Comparator.comparing(revision -> revision.isLegacy() != preferred.isLegacy()))
                .map(revision -> decode(frame, channel, revision))
                .filter(Decoded::isExact)
                .findFirst()
                .orElse(plain);
    }

    /** The field tree. Bytes that were not read come last, as {@code trailing} or {@code undecoded}. */
    public static List<Field> fields(Bytes frame, Channel channel, Revision revision) {
        Cursor in = Cursor.recording(frame);
        recordRest(in, read(in, channel, revision).message() != null);
        return in.fields();
    }

    static void recordRelayed(Cursor in, Revision revision) {
        recordRest(
                in,
                in.nesting() <= PeerMessage.MessageFrom.MAX_DEPTH
                        && read(in, Channel.PEER, revision).message() != null);
    }

    private static void recordRest(Cursor in, boolean decoded) {
        if (in.remaining() > 0) {
            in.bytes(decoded ? "trailing" : "undecoded", in.remaining());
        }
    }

    private static Decoded read(Cursor in, Channel channel, Revision revision) {
        Bytes frame = in.unread();
        MessageType type = null;
        try {
            readHeader(in);
            type = in.remaining() == 0 ? MessageType.KEEP_ALIVE : readType(in, channel, revision);
            DgmtMessage message = type == null ? null : type.read(in, revision);
            return new Decoded(frame, channel, revision, type, message, null, in.position(), in.invalidText());
        } catch (MalformedException fault) {
            return new Decoded(frame, channel, revision, type, null, fault, in.position(), List.of());
        }
    }

    /** Framing has checked the header of a frame from a stream, but not that of a relayed one. */
    private static void readHeader(Cursor in) {
        Bytes frame = in.unread();
        Channel framedAs = Channel.of(frame);
        if (framedAs == null) {
            Bytes found = frame.first(Channel.PEER.magic().size());
            throw new MalformedException(
                    "it does not begin with a frame header", new ByteRange(0, found.size()), "DGMTP2P", found.hex());
        }
        int magicSize = framedAs.magic().size();
        in.text("magic", magicSize);
        int size = in.u16("size");
        if (size != frame.size()) {
            throw new MalformedException(
                    "its size says " + size + ", but it has " + Words.count(frame.size(), "byte"),
                    new ByteRange(magicSize, magicSize + 2),
                    Integer.toString(frame.size()),
                    Integer.toString(size));
        }
    }

    private static @Nullable MessageType readType(Cursor in, Channel channel, Revision revision) {
        int code = in.labelled("type", c -> Objects.toString(MessageType.of(channel, revision, c), null));
        return MessageType.of(channel, revision, code);
    }
}
