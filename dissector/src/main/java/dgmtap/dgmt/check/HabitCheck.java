package dgmtap.dgmt.check;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.finding.Rule;
import dgmtap.protocol.Report;
import dgmtap.text.Words;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What shows only over many rounds of one player: hashes that are never filled in, and the pace. */
final class HabitCheck {
    /** Round 0 has nothing to hash, so a very short game proves nothing. */
    private static final int ROUNDS_FOR_EMPTY = 3;

    private static final int ROUNDS_FOR_HABIT = 50;
    private static final double ROUND_MILLIS = 100;

    private final Player player;
    private final Set<Integer> filled = new HashSet<>();
    private final Map<Integer, Integer> unfilledCounts = new TreeMap<>();
    private @Nullable Sample first;
    private @Nullable Sample last;
    private long roundCount;
    private boolean listsHashes;
    private boolean reviewed;

    private record Sample(Place place, long number, Decoded decoded, int offset) {}

    HabitCheck(Player player) {
        this.player = player;
    }

    void observe(Exhibit exhibit, Round round) {
        if (last != null && round.number() <= last.number) {
            return;
        }
        last = new Sample(exhibit.place(), round.number(), exhibit.decoded(), exhibit.offset());
        first = requireNonNullElse(first, last);
        roundCount++;
        listsHashes |= !round.hashes().isEmpty();
        for (RoundHash hash : round.hashes()) {
            if (!hash.isPlaceholder()) {
                filled.add(hash.peerId());
            }
        }
        for (Player other : player.game.players()) {
            if (!filled.contains(other.peerId)
                    && other.recipients.contains(player.peerId)
                    && other.log.hasRoundFrom(round.number())) {
                unfilledCounts.merge(other.peerId, 1, Integer::sum);
            }
        }
    }

    /** Called whenever one of the player's links ends; reports once there is enough to go by. */
    void review(Report report) {
        if (reviewed || first == null || last == null || roundCount < ROUNDS_FOR_EMPTY) {
            return;
        }
        reviewed = true;
        if (!listsHashes) {
            String message =
                    player.name + " sent " + Words.count(roundCount, "round") + ", all with an empty array of hashes";
            report.finding(finding(DgmtRules.ROUND_HASHES_MISSING, last, "round_hashes_size", message));
        }
        for (Map.Entry<Integer, Integer> zeros : unfilledCounts.entrySet()) {
            if (listsHashes && zeros.getValue() >= ROUNDS_FOR_HABIT && !filled.contains(zeros.getKey())) {
                String named = requireNonNull(player.game.find(zeros.getKey())).name;
                String message = player.name + " received rounds from " + named
                        + ", but gave zeros or nothing as their hash in " + Words.count(zeros.getValue(), "round");
                report.finding(finding(DgmtRules.ROUND_HASH_UNFILLED, last, "round_hashes", message));
            }
        }
        double millis =
                last.place.moment().since(first.place.moment()).toMillis() / (double) (last.number - first.number);
        if (roundCount >= ROUNDS_FOR_HABIT
                && last.number - first.number < 2 * roundCount
                && Math.abs(millis - ROUND_MILLIS) > ROUND_MILLIS / 4) {
            String message = player.name + " sends a round every " + Math.round(millis) + " ms, rather than every 100";
            report.finding(Finding.of(DgmtRules.ROUND_TIMING, last.place, null, message)
                    .about(player.name));
        }
    }

    private Finding finding(Rule rule, Sample sample, String field, String message) {
        return Finding.of(rule, sample.place, player.name, message)
                .at(requireNonNull(sample.decoded.rangeOf(field)).shift(sample.offset));
    }
}
