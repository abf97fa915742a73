package dgmtap.protocol;

import java.util.LinkedHashMap;
import java.util.Map;

/** The verdicts on the round hashes of one message, or of many. */
public record HashCounts(long matched, long mismatched, long unverifiable, long placeholder) {
    public static final HashCounts NONE = new HashCounts(0, 0, 0, 0);

    public HashCounts plus(HashCounts more) {
        return new HashCounts(
                matched + more.matched,
                mismatched + more.mismatched,
                unverifiable + more.unverifiable,
                placeholder + more.placeholder);
    }

    /** Under the names that users see, in order. */
    public Map<String, Long> byVerdict() {
        Map<String, Long> counts = new LinkedHashMap<>();
        counts.put("matched", matched);
        counts.put("mismatched", mismatched);
        counts.put("unverifiable", unverifiable);
        counts.put("placeholder", placeholder);
        return counts;
    }
}
