package dgmtap.merge;

import dgmtap.analysis.Summary;
import dgmtap.finding.Severity;
import dgmtap.protocol.SignatureVerdict;
import java.util.Comparator;

/**
 * How consistent the traffic is when its packets are read in one order. The true order lets the most be verified and
 * decoded. A wrong one adds findings, but may also hide a true one by leaving its evidence unverifiable. So findings
 * count last.
 *
 * @param verified the valid signatures and the matched hashes
 * @param faults the errors and warnings
 */
record ConsistencyScore(long verified, long messages, long unverifiable, long faults, long notes) {
    private static final Comparator<ConsistencyScore> ORDER = Comparator.comparingLong(ConsistencyScore::verified)
            .thenComparingLong(ConsistencyScore::messages)
            .thenComparingLong(score -> -score.unverifiable)
            .thenComparingLong(score -> -score.faults)
            .thenComparingLong(score -> -score.notes);

    static ConsistencyScore of(Summary summary) {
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
        return new ConsistencyScore(
                summary.signatureCount(SignatureVerdict.VALID)
                        + summary.hashes().matched(),
                summary.messages(),
                summary.signatureCount(SignatureVerdict.UNVERIFIABLE)
                        + summary.hashes().unverifiable(),
                faults,
                notes);
    }

    /** Whether as much is decoded and verified as with the other, and yet more faults are found. */
    boolean differsOnlyByMoreFaultsThan(ConsistencyScore other) {
        return verified == other.verified
                && messages == other.messages
                && unverifiable == other.unverifiable
                && faults > other.faults;
    }

    boolean isBetterThan(ConsistencyScore other) {
        return ORDER.compare(this, other) > 0;
    }
}
