package dgmtap.dgmt.state.game;

import dgmtap.dgmt.board.Replay;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** How many rows one player had cleared after each recent round. The penalty rules can disagree on that. */
public final class ScoreHistory {
    private static final int MAX_CLEARS = 64;

    private final NavigableMap<Long, Long> lowestByRound = new TreeMap<>();
    private long highest;

    /** Takes the replay after each move. */
    void add(long round, Replay replay) {
        long lowest = Long.MAX_VALUE;
        highest = 0;
        for (int i = 0; i < replay.fields().size(); i++) {
            lowest = Math.min(lowest, replay.fields().get(i).lines());
            highest = Math.max(highest, replay.fields().get(i).lines());
        }
        if (lowest > (lowestByRound.isEmpty() ? 0 : lowestByRound.get(lowestByRound.lastKey()))) {
            lowestByRound.put(round, lowest);
            if (lowestByRound.size() > MAX_CLEARS) {
                lowestByRound.pollFirstEntry();
            }
        }
    }

    /** Returns how many rows the player had cleared at least after this round. It is 0 for a forgotten round. */
    public long atLeastAfter(long round) {
        Map.Entry<Long, Long> entry = lowestByRound.floorEntry(round);
        return entry == null ? 0 : entry.getValue();
    }

    /** Returns how many rows the player has cleared at most. */
    public long atMost() {
        return highest;
    }
}
