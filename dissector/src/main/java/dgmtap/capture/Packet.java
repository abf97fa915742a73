package dgmtap.capture;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Moment;

/**
 * One captured packet.
 *
 * @param linkType a LINKTYPE number, which says what header {@code data} starts with
 * @param missingByteCount how much of it the snapshot length cut off
 */
public record Packet(Moment moment, int linkType, Bytes data, long missingByteCount) {}
