package dgmtap.proxy.rewrite;

import dgmtap.protocol.Content;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import java.util.List;

/** Decodes frames for the filters of faults and breakpoints, which pick a message before any check has seen it. */
public final class UnjudgedMessages {
    private UnjudgedMessages() {}

    /** Returns the message of a frame between a client and the server. It has no verdicts. */
    public static Message decode(Protocol protocol, FrameEvent frame, String clientName) {
        String name = protocol.names().get(0);
        Content content = protocol.describe(name, frame.phase(), frame);
        return new Message(
                frame,
                name,
                frame.phase(),
                content.type(),
                frame.sender().pick(clientName, "server"),
                frame.sender().pick("server", clientName),
                content,
                null,
                HashCounts.NONE,
                List.of(),
                List.of());
    }
}
