package dgmtap.simple;

import dgmtap.protocol.FrameEvent;
import dgmtap.stream.Side;

/** Where a frame comes from. The client is the side that opened the connection. */
public record Origin(boolean isClient, boolean isDatagram) {
    public static final Origin CLIENT = new Origin(true, false);
    public static final Origin SERVER = new Origin(false, false);

    static Origin of(FrameEvent event) {
        return new Origin(event.sender() == Side.INITIATOR, event.isDatagram());
    }
}
