package dgmtap.reference.dgmt.peer.game;

import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.text.Words;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/**
 * How far one player got. Whoever lasts longer ranks higher, and then whoever cleared more rows.
 *
 * @param areLinesComplete false if its board could not be followed to the end, so that it may have cleared more
 */
record Standing(int peerId, String name, long lastRound, long lines, boolean areLinesComplete, boolean isRanked) {
    private static final Comparator<Standing> PROGRESS =
            Comparator.comparingLong(Standing::lastRound).thenComparingLong(Standing::lines);

    Standing unranked() {
        return new Standing(peerId, name, lastRound, lines, areLinesComplete, false);
    }

    static GameEnd results(List<Standing> all) {
        return new GameEnd(all.stream()
                .sorted(Comparator.comparingInt(Standing::peerId))
                .map(each -> new PlayerResult(each.peerId, each.rankAmong(all), each.lines))
                .toList());
    }

    static String describe(List<Standing> all) {
        return all.stream()
                .sorted(Comparator.comparing(Standing::isRanked)
                        .thenComparing(PROGRESS)
                        .reversed())
                .map(each -> (each.isRanked ? each.rankAmong(all) + ". " : "") + each.name + " with "
                        + (each.areLinesComplete ? "" : "at least ")
                        + Words.count(each.lines, "line"))
                .collect(Collectors.joining(", "));
    }

    private int rankAmong(List<Standing> all) {
        return isRanked
                ? 1
                        + (int) all.stream()
                                .filter(other -> other.isRanked && PROGRESS.compare(other, this) > 0)
                                .count()
                : 0;
    }
}
