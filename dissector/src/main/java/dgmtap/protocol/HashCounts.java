package dgmtap.protocol;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The results of checking round hashes, counted for one message or for many.
 *
 * @param matched hashes that equal the hash of the round that they refer to
 * @param mismatched hashes that differ from it
 * @param unverifiable hashes for which the capture lacks the evidence
 * @param placeholder values that stand in where there is no round to hash yet
 */
public record HashCounts(long matched, long mismatched, long unverifiable, long placeholder) {
    /** All counts are 0. */
    public static final HashCounts NONE = new HashCounts(0, 0, 0, 0);

    /** Returns the sums of both sets of counts. */
    public HashCounts plus(HashCounts more) {
        return new HashCounts(
                matched + more.matched,
                mismatched + more.mismatched,
                unverifiable + more.unverifiable,
                placeholder + more.placeholder);
    }

    /** Returns the counts by the names that output and filters use, in the order of the components. */
    public Map<String, Long> byVerdict() {
        Map<String, Long> counts = new LinkedHashMap<>();
        counts.put("matched", matched);
        counts.put("mismatched", mismatched);
        counts.put("unverifiable", unverifiable);
        counts.put("placeholder", placeholder);
        return counts;
    }
}
