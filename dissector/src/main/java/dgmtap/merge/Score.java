package dgmtap.merge;

import dgmtap.analysis.Summary;
import dgmtap.finding.Severity;
import dgmtap.protocol.SignatureVerdict;
import java.util.Comparator;

/**
 * How well the traffic hangs together when it is read in one way. The true order of packets lets the most be verified,
 * and a wrong one adds findings.
 */
record Score(long verified, long faults, long notes) {
    private static final Comparator<Score> ORDER = Comparator.comparingLong(Score::verified)
            .thenComparingLong(score -> -score.faults)
            .thenComparingLong(score -> -score.notes);

    static Score of(Summary summary) {
        long faults = 0;
        long notes = summary.games().stream()
                .flatMap(game -> game.players().stream())
                .filter(player -> player.replayStopped() != null)
                .count();
        for (Summary.FindingGroup group : summary.findings()) {
            if (group.first().severity() == Severity.NOTE) {
                notes += group.count();
            } else {
                faults += group.count();
            }
        }
        return new Score(
                summary.signatureCount(SignatureVerdict.VALID)
                        + summary.hashes().matched(),
                faults,
                notes);
    }

    boolean isBetterThan(Score other) {
        return ORDER.compare(this, other) > 0;
    }
}
