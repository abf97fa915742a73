package dgmtap.capture;

import java.math.BigInteger;
import java.nio.ByteBuffer;

/**
 * The content of a pcapng interface description block, which applies to all packets of that interface.
 *
 * @param resolution the unit of time stamps: 10^-n seconds, or 2^-n if the top bit is set, where n is the low 7 bits
 * @param offsetSeconds is added to every time stamp
 */
record PcapngInterface(int linkType, int snapLength, int resolution, long offsetSeconds) {
    static final int RESOLUTION_OPTION = 9;
    private static final int OFFSET_OPTION = 14;
    private static final int MICROSECONDS = 6;
    static final int NANOSECONDS = 9;
    private static final long NANOS_PER_SECOND = 1_000_000_000;

    static PcapngInterface read(ByteBuffer body) {
        ByteBuffer given = PcapngOptions.find(body, 8, RESOLUTION_OPTION);
        int resolution = given != null && given.limit() == 1 ? Byte.toUnsignedInt(given.get(0)) : MICROSECONDS;
        ByteBuffer offset = PcapngOptions.find(body, 8, OFFSET_OPTION);
        long offsetSeconds = offset != null && offset.limit() == 8 ? offset.getLong(0) : 0;
        int snapLength = body.getInt(4) > 0 ? body.getInt(4) : Integer.MAX_VALUE;
        return new PcapngInterface(Short.toUnsignedInt(body.getShort(0)), snapLength, resolution, offsetSeconds);
    }

    /** Converts a packet's time stamp to nanoseconds since 1970. */
    long nanos(long ticks) {
        return offsetSeconds * NANOS_PER_SECOND
                + switch (resolution) {
                    case MICROSECONDS -> ticks * 1000;
                    case NANOSECONDS -> ticks;
                    default ->
                        new BigInteger(Long.toUnsignedString(ticks))
                                .multiply(BigInteger.valueOf(NANOS_PER_SECOND))
                                .divide((resolution < 0x80 ? BigInteger.TEN : BigInteger.TWO).pow(resolution & 0x7F))
                                .longValue();
                };
    }
}
