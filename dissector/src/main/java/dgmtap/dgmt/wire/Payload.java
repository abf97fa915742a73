package dgmtap.dgmt.wire;

import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.field.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * A message that was read without the help of a frame header, so that its own fields say where it ends.
 *
 * @param size how many bytes its type and fields take
 */
public record Payload(DgmtMessage message, Revision revision, int size) {
    /** Reads the message that the bytes begin with. Returns null if there is none, or its values are implausible. */
    public static @Nullable Payload read(Bytes bytes, Channel channel, Revision revision) {
        Cursor in = Cursor.over(bytes);
        MessageType type = bytes.isEmpty() ? MessageType.KEEP_ALIVE : MessageType.of(channel, revision, in.u8("type"));
        try {
            DgmtMessage message = type == null ? null : type.read(in, revision);
            return message == null || !message.isPlausible() ? null : new Payload(message, revision, in.position());
        } catch (MalformedException e) {
            return null;
        }
    }

    /** Whether the last field runs to the end of the frame, so that only a header can say where the message ends. */
    public boolean isOpenEnded() {
        return revision.isLegacy()
                && (message instanceof ClientMessage.Encrypting || message instanceof ServerMessage.HelloFromServer);
    }

    /** Whether it is what the side that opens a connection sends first, in a known revision. */
    public boolean isOpening() {
        return message instanceof ClientMessage.HelloFromClient hello
                ? Revision.announcedAs(hello.version()).isPresent()
                : message instanceof PeerMessage.ConnectionRequest || message instanceof PeerMessage.HelloFromPeer;
    }
}
