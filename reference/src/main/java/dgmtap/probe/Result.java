package dgmtap.probe;

import dgmtap.bytes.Bytes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What came of one case. The texts may quote the wire.
 *
 * @param transcript the last of the case's traffic, unless it passed
 * @param cause for a server that crashed, the step that made it crash
 */
public record Result(
        Case.Label label,
        Outcome outcome,
        String expected,
        String found,
        List<Step> transcript,
        @Nullable Step cause) {
    public Result(Case.Label label, Outcome outcome, String expected, String found, List<Step> transcript) {
        this(label, outcome, expected, found, transcript, null);
    }

    /** One frame that was sent or came, or a close, which has no bytes. */
    public record Step(String text, Bytes bytes) {}

    static Result notRun(Case.Label label, String reason) {
        return new Result(label, Outcome.NOT_RUN, "", reason, List.of());
    }
}
