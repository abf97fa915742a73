package dgmtap.capture;

import dgmtap.bytes.Bytes;
import java.nio.ByteOrder;

/**
 * One block of a pcapng file, as it was read.
 *
 * @param body what lies between the two lengths, with its padding
 * @param order the byte order of its section
 */
public record PcapngBlock(int type, Bytes body, ByteOrder order) {}
