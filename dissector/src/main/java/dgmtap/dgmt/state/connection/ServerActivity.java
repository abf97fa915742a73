package dgmtap.dgmt.state.connection;

import dgmtap.dgmt.event.DeferredSteps;
import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * When the server showed that it was running on one server link. A server may restart and forget its accounts and
 * lobbies. So a fact from one link holds for another only if the server was active on both in the same period.
 */
public final class ServerActivity {
    /** How far one connection is taken to lag behind another at most. An older fact has reached every connection. */
    public static final Duration MAX_LAG = Duration.ofSeconds(5);

    private final Map<String, Finding> waiting = new LinkedHashMap<>();
    private @Nullable Moment firstActiveAt;
    private @Nullable Moment lastActiveAt;
    private boolean hasClientClosed;
    private boolean isOver;

    /** Takes each event of the link. Reports the waiting findings if it shows that the server is still running. */
    public void onEvent(DeferredSteps steps, boolean fromClient) {
        FrameEvent.Kind kind = steps.event().kind();
        if (fromClient && (kind == FrameEvent.Kind.FRAME || kind == FrameEvent.Kind.CLOSED)) {
            hasClientClosed |= kind == FrameEvent.Kind.CLOSED;
            return;
        }
        // A server that stops closes first, so only a close in answer to the client's shows that it runs.
        if (kind == FrameEvent.Kind.FRAME || (kind == FrameEvent.Kind.CLOSED && hasClientClosed)) {
            lastActiveAt = steps.event().moment();
            firstActiveAt = firstActiveAt == null ? lastActiveAt : firstActiveAt;
            waiting.values().forEach(steps::reportLater);
        }
        isOver |= kind != FrameEvent.Kind.FRAME;
        waiting.clear();
    }

    /** Whether the server was still active on this link after it had first been active on the other. */
    public boolean overlaps(ServerActivity other) {
        return this == other
                || (lastActiveAt != null
                        && other.firstActiveAt != null
                        && lastActiveAt.nanos() > other.firstActiveAt.nanos());
    }

    /** Keeps a finding until the server is next active on this link. Only the first with each code is kept. */
    public void hold(Finding finding) {
        if (!isOver) {
            waiting.putIfAbsent(finding.code(), finding);
        }
    }
}
