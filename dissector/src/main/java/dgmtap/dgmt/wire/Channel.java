package dgmtap.dgmt.wire;

import dgmtap.bytes.Bytes;
import dgmtap.field.FieldWriter;
import org.jspecify.annotations.Nullable;

/**
 * The two kinds of connection, and the frame header of each.
 *
 * <pre>
 * "DGMT"    size(2) payload
 * "DGMTP2P" size(2) payload      the size includes the header
 * </pre>
 */
public enum Channel {
    SERVER("DGMT"),
    PEER("DGMTP2P");

    public static final int MAX_FRAME_BYTES = 0xFFFF;

    @SuppressWarnings("ImmutableEnumChecker") // Bytes is immutable.
    private final Bytes magic;

    Channel(String magic) {
        this.magic = Bytes.utf8(magic);
    }

    /**
     * Returns the channel whose magic a frame begins with, or null. "DGMT" with size "P2" and type "P" would read
     * the same as "DGMTP2P", but there is no such type.
     */
    public static @Nullable Channel of(Bytes frame) {
        return frame.startsWith(PEER.magic) ? PEER : frame.startsWith(SERVER.magic) ? SERVER : null;
    }

    public Bytes magic() {
        return magic;
    }

    public int headerByteCount() {
        return magic.size() + 2;
    }

    /** {@code dgmt} or {@code dgmtp2p}. */
    public String protocolName() {
        return this == SERVER ? "dgmt" : "dgmtp2p";
    }

    /** Returns the payload with this channel's header before it. */
    public Bytes frame(Bytes payload) {
        return new FieldWriter()
                .bytes(magic)
                .u16(headerByteCount() + payload.size())
                .bytes(payload)
                .toBytes();
    }
}
