package dgmtap.capture;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Alteration;
import dgmtap.stream.Moment;
import org.jspecify.annotations.Nullable;

/**
 * One captured packet.
 *
 * @param linkType the LINKTYPE number of the header that {@code data} starts with
 * @param missingByteCount how many bytes the snapshot length cut off its end
 * @param alteration what the proxy did to the message that starts in this packet; null if nothing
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
