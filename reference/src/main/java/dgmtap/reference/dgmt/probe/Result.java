package dgmtap.reference.dgmt.probe;

import dgmtap.bytes.Bytes;
import java.util.List;

/**
 * What came of one case. The texts may quote the wire.
 *
 * @param transcript the last of the case's traffic, unless it passed
 */
public record Result(Case.Label label, Outcome outcome, String expected, String found, List<Step> transcript) {
    /** One frame that was sent or came, or a close, which has no bytes. */
    public record Step(String text, Bytes bytes) {}

    static Result notRun(Case.Label label, String reason) {
        return new Result(label, Outcome.NOT_RUN, "", reason, List.of());
    }
}
