package dgmtap.simple;

import dgmtap.protocol.FrameEvent;
import dgmtap.stream.Side;

/**
 * Who sent a frame, and over which transport.
 *
 * @param isClient whether the sender is the side that opened the connection
 * @param isDatagram whether the frame came over UDP
 */
public record Origin(boolean isClient, boolean isDatagram) {
    /** From the client, over TCP. */
    public static final Origin CLIENT = new Origin(true, false);
    /** From the server, over TCP. */
    public static final Origin SERVER = new Origin(false, false);

    static Origin of(FrameEvent event) {
        return new Origin(event.sender() == Side.INITIATOR, event.isDatagram());
    }
}
