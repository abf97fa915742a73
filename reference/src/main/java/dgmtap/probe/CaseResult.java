package dgmtap.probe;

import dgmtap.bytes.Bytes;
import java.util.List;

/**
 * The result of one case. Its texts may quote the wire, so they must be sanitised before they are shown.
 *
 * @param expected what should have happened; empty if the case passed or was not run
 * @param found what happened instead, or why the case was not run; empty if it passed
 * @param transcript the last steps of the case, oldest first; empty if it passed
 */
public record CaseResult(CaseLabel label, Outcome outcome, String expected, String found, List<Step> transcript) {
    /** A frame that was sent or received, or an event such as a close, whose bytes are empty. */
    public record Step(String text, Bytes bytes) {}

    /** Returns the result of a case whose script was not started, or whose result does not count. */
    public static CaseResult notRun(CaseLabel label, String reason) {
        return new CaseResult(label, Outcome.NOT_RUN, "", reason, List.of());
    }
}
