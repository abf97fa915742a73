package dgmtap.dgmt.state.game;

import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.finding.Place;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The first GAME_END that each player sent for one game. */
public final class ReportedResults {
    private final Map<Integer, Entry> byReporter = new LinkedHashMap<>();
    private int reviewedCount;

    /** One GAME_END. {@code sender} is the name of the client that sent it. */
    public record Entry(Player reporter, String sender, Place place, Decoded decoded, List<PlayerResult> results) {
        /** Returns the first result that it has for this peer, or null. */
        public @Nullable PlayerResult resultOf(int peerId) {
            return results.stream()
                    .filter(result -> result.peerId() == peerId)
                    .findFirst()
                    .orElse(null);
        }
    }

    void add(Player reporter, ObservedMessage observed, List<PlayerResult> results) {
        byReporter.putIfAbsent(
                reporter.peerId, new Entry(reporter, observed.sender(), observed.place(), observed.decoded(), results));
    }

    boolean hasAny() {
        return !byReporter.isEmpty();
    }

    public boolean hasReportFrom(int peerId) {
        return byReporter.containsKey(peerId);
    }

    /** Returns the reports in order of arrival. */
    public List<Entry> all() {
        return List.copyOf(byReporter.values());
    }

    /** Returns the reports that no earlier call has returned. */
    public List<Entry> takeForReview() {
        List<Entry> unreviewed = all().subList(reviewedCount, byReporter.size());
        reviewedCount = byReporter.size();
        return unreviewed;
    }
}
