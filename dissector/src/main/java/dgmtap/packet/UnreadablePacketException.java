package dgmtap.packet;

/** A packet is skipped. The message completes "packets were skipped: ...". */
final class UnreadablePacketException extends RuntimeException {
    UnreadablePacketException(String reason) {
        super(reason, null, false, false);
    }

    static void require(boolean wellFormed, String header) {
        if (!wellFormed) {
            throw new UnreadablePacketException("the " + header + " header is cut short or corrupt");
        }
    }
}
