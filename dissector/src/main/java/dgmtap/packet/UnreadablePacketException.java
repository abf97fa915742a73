package dgmtap.packet;

/** Thrown to skip a packet. The message gives the reason for the {@code packets-skipped} finding. */
final class UnreadablePacketException extends RuntimeException {
    UnreadablePacketException(String reason) {
        super(reason, null, false, false);
    }

    /** Throws unless {@code wellFormed}. {@code header} names the layer, such as {@code TCP}. */
    static void require(boolean wellFormed, String header) {
        if (!wellFormed) {
            throw new UnreadablePacketException("the " + header + " header is cut short or corrupt");
        }
    }
}
