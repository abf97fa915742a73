package dgmtap.packet;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Alteration;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import org.jspecify.annotations.Nullable;

/**
 * One TCP segment.
 *
 * @param vlan the VLAN tags around it as one number, or 0
 * @param missingByteCount payload bytes after {@code payload} that the snapshot length cut off
 */
public record TcpSegment(
        Moment moment,
        int vlan,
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

    public boolean has(int flag) {
        return (flags & flag) != 0;
    }

    /** The same segment, without keeping the rest of its packet alive. */
    public TcpSegment compact() {
        return new TcpSegment(
                moment,
                vlan,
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
