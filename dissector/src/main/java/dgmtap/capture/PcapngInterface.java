package dgmtap.capture;

import java.math.BigInteger;
import java.nio.ByteBuffer;

/**
 * What an interface description block says about the packets that refer to it.
 *
 * @param resolution a tick is 10^-n seconds, or 2^-n with the top bit set
 */
record PcapngInterface(int linkType, int snapLength, int resolution, long offsetSeconds) {
    private static final int RESOLUTION_OPTION = 9;
    private static final int OFFSET_OPTION = 14;
    private static final int MICROSECONDS = 6;
    private static final int NANOSECONDS = 9;
    private static final long NANOS_PER_SECOND = 1_000_000_000;

    static PcapngInterface read(ByteBuffer body) {
        int resolution = MICROSECONDS;
        long offsetSeconds = 0;
        int at = 8;
        while (at + 4 <= body.limit()) {
            int code = body.getShort(at);
            int length = Short.toUnsignedInt(body.getShort(at + 2));
            at += 4;
            if (code == 0 || at + length > body.limit()) {
                break;
            } else if (code == RESOLUTION_OPTION && length == 1) {
                resolution = Byte.toUnsignedInt(body.get(at));
            } else if (code == OFFSET_OPTION && length == 8) {
                offsetSeconds = body.getLong(at);
            }
            at += (length + 3) / 4 * 4;
        }
        int snapLength = body.getInt(4) > 0 ? body.getInt(4) : Integer.MAX_VALUE;
        return new PcapngInterface(Short.toUnsignedInt(body.getShort(0)), snapLength, resolution, offsetSeconds);
    }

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
