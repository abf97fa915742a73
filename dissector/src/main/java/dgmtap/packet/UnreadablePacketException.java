package dgmtap.packet;

/** Thrown to skip a packet. The message gives the reason for the {@code packets-skipped} finding. */
final class UnreadablePacketException extends RuntimeException {
    private final boolean isAboutLinkType;

    UnreadablePacketException(String reason) {
        this(reason, false);
    }

    private UnreadablePacketException(String reason, boolean isAboutLinkType) {
        super(reason, null, false, false);
        this.isAboutLinkType = isAboutLinkType;
    }

    static UnreadablePacketException ofLinkType(String reason) {
        return new UnreadablePacketException(reason, true);
    }

    /** Whether the packet's link type is not supported. */
    boolean isAboutLinkType() {
        return isAboutLinkType;
    }

    /** Throws unless {@code wellFormed}. {@code header} names the layer, such as {@code TCP}. */
    static void require(boolean wellFormed, String header) {
        if (!wellFormed) {
            throw new UnreadablePacketException("the " + header + " header is cut short or corrupt");
        }
    }
}
