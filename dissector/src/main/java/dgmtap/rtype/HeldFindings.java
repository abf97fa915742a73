package dgmtap.rtype;

import dgmtap.finding.Finding;
import dgmtap.overlap.Period;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Findings that a later packet could still explain, as when TCP lags behind UDP. Each waits for {@link
 * Period#MAX_DELAY}, or until the connection ends.
 *
 * @param <K> what a finding is about, by which it can be withdrawn
 */
final class HeldFindings<K> {
    private static final int MAX_COUNT = 16;

    private final Map<K, Finding> findings = new LinkedHashMap<>();

    /** Holds a finding, unless one with the same key is held already. */
    void hold(K key, Finding finding) {
        if (findings.size() < MAX_COUNT) {
            findings.putIfAbsent(key, finding);
        }
    }

    void withdraw(K key) {
        findings.remove(key);
    }

    void withdrawAll() {
        findings.clear();
    }

    /** Reports the findings that have waited long enough by the time of this packet. */
    void reportOverdue(CheckedPacket packet) {
        for (Iterator<Finding> each = findings.values().iterator(); each.hasNext(); ) {
            Finding finding = each.next();
            if (packet.exchange().isTracked()
                    && packet.moment().isLaterThan(finding.place().moment(), Period.MAX_DELAY)) {
                packet.exchange().report(finding);
                each.remove();
            }
        }
    }

    void reportAll(Consumer<Finding> report) {
        findings.values().forEach(report);
        findings.clear();
    }
}
