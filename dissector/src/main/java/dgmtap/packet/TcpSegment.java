package dgmtap.packet;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Alteration;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import org.jspecify.annotations.Nullable;

/**
 * One TCP segment.
 *
 * @param path identifies the tunnels that it came through in the upper 32 bits, and its VLAN tags and labels in the
 *     lower; each half is 0 if there are none
 * @param missingByteCount how many bytes after {@code payload} the snapshot length cut off
 * @param alteration what the proxy did to the message that starts in this segment; null if nothing
 */
public record TcpSegment(
        Moment moment,
        long path,
        Endpoint source,
        Endpoint destination,
        int sequence,
        int acknowledgement,
        int flags,
        Bytes payload,
        int missingByteCount,
        @Nullable Alteration alteration) {
    public static final int FIN = 0x01;
    public static final int SYN = 0x02;
    public static final int RST = 0x04;
    public static final int PSH = 0x08;
    public static final int ACK = 0x10;

    /** Whether a flag, such as {@link #SYN}, is set. */
    public boolean has(int flag) {
        return (flags & flag) != 0;
    }

    /** Returns the segment with a copy of its payload, so that the rest of its packet can be freed. */
    public TcpSegment compact() {
        return new TcpSegment(
                moment,
                path,
                source,
                destination,
                sequence,
                acknowledgement,
                flags,
                payload.compact(),
                missingByteCount,
                alteration);
    }
}
