package dgmtap.replay.script;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Content;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Protocol;

/** A recorded or a live frame with its content. Both are decoded without state, so equal bytes give equal fields. */
public record Frame(FrameEvent event, String revision, Content content, boolean isLive) {
    public static Frame decode(Protocol protocol, String revision, FrameEvent event, boolean isLive) {
        return new Frame(event, revision, protocol.describe(protocol.names().get(0), revision, event), isLive);
    }

    /** The number of the recorded connection that it belongs to, or that it was received in place of. */
    public long connection() {
        return event.connection().number();
    }

    public Bytes bytes() {
        return event.bytes();
    }

    public String type() {
        return content.type();
    }
}
