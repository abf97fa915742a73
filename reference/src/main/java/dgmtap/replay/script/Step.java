package dgmtap.replay.script;

import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.List;

/**
 * One thing that a client or the server did in the recording.
 *
 * @param client the client's name at that time, or else its address
 * @param role how a reply is tied to a request
 * @param requestIndex the index of the message that a reply answers; 0 if it is unpaired
 * @param brokenRules the codes of the errors and warnings that the analysis found in the message
 */
public record Step(
        Kind kind,
        FrameEvent event,
        String revision,
        String client,
        Role role,
        long requestIndex,
        List<String> brokenRules) {
    public enum Kind {
        OPEN,
        SEND,
        CLOSE,
        REPLY,
        SERVER_CLOSE;

        public boolean isByClient() {
            return this != REPLY && this != SERVER_CLOSE;
        }
    }

    public enum Role {
        /** It is not known to answer a request, so it may come at any time. */
        UNPAIRED,
        /** It answers a request, and may overtake the answers to other requests. */
        ANSWER,
        /** Only its place in the order of answers says which request it answers. */
        ORDERED_ANSWER
    }

    /** Returns a step of another kind at the same place. */
    Step as(Kind other) {
        return new Step(other, event, revision, client, Role.UNPAIRED, 0, List.of());
    }

    public long connection() {
        return event.connection().number();
    }

    public Moment moment() {
        return event.moment();
    }

    /** The recorded time since an earlier step. It is never negative, even if the capture's clock was set back. */
    public Duration since(Step earlier) {
        Duration time = moment().since(earlier.moment());
        return time.isNegative() ? Duration.ZERO : time;
    }

    public Frame decode(Protocol protocol) {
        return Frame.decode(protocol, revision, event, /* isLive= */ false);
    }
}
