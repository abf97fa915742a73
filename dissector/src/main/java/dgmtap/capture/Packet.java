package dgmtap.capture;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Alteration;
import dgmtap.stream.Moment;
import org.jspecify.annotations.Nullable;

/**
 * One captured packet.
 *
 * @param linkType a LINKTYPE number, which says what header {@code data} starts with
 * @param missingByteCount how much of it the snapshot length cut off
 * @param alteration what the proxy did to the message that starts in it
 */
public record Packet(
        Moment moment,
        int linkType,
        Bytes data,
        long missingByteCount,
        @Nullable Alteration alteration) {
    public Packet(Moment moment, int linkType, Bytes data, long missingByteCount) {
        this(moment, linkType, data, missingByteCount, null);
    }
}
