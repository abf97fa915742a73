package dgmtap.replay;

import dgmtap.analysis.Summary;
import java.util.List;

/**
 * What came of a replay.
 *
 * @param sentCount how many of the clients' messages were sent
 * @param comparedCount how many live replies were compared with a recorded one
 * @param differences in the order of the recording
 * @param findings the errors and warnings that the analysis of the live traffic lays on the server
 * @param notes what was left out, changed or not compared, as sentences without a full stop
 * @param doubt why the verdict is {@code INCONCLUSIVE} or {@code UNREACHABLE}; else empty
 */
public record ReplayResult(
        Verdict verdict,
        long connectionCount,
        long sentCount,
        long comparedCount,
        List<Difference> differences,
        List<Summary.FindingGroup> findings,
        List<String> notes,
        String doubt) {
    public enum Verdict {
        SAME,
        /** A reply differs, or the server broke a rule. */
        DIFFERENT,
        INCONCLUSIVE,
        /** Not even the first connection could be made. */
        UNREACHABLE
    }
}
