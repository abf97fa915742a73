package dgmtap.replay.script;

import dgmtap.protocol.Protocol;
import java.time.Duration;
import java.util.List;

/**
 * What the clients of one server sent and received, in the order of the recording.
 *
 * @param steps never empty; each connection begins with an {@code OPEN}, and has at most one close, as its last step
 * @param notes what was left out, as sentences without a full stop
 * @param isCutShort whether the recording goes on after the last step, but cannot be replayed from there
 * @param lacksClients whether the server had other clients, whose connections began before the recording
 */
public record Script(
        Protocol protocol, List<Step> steps, List<String> notes, boolean isCutShort, boolean lacksClients) {
    public long count(Step.Kind kind) {
        return steps.stream().filter(step -> step.kind() == kind).count();
    }

    public Duration duration() {
        return steps.get(steps.size() - 1).since(steps.get(0));
    }
}
