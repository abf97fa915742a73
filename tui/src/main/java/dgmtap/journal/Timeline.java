package dgmtap.journal;

import dgmtap.protocol.Insight;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** One game: each player's board after each round. */
public final class Timeline {
    private final Insight.Room room;
    private final SortedMap<Integer, List<Still>> players = new TreeMap<>();

    /** A board, and the position of the message that brought it about. */
    public record Still(long position, Insight.Snapshot snapshot) {}

    Timeline(Insight.Room room) {
        this.room = room;
    }

    void add(long position, Insight.Snapshot snapshot) {
        players.computeIfAbsent(snapshot.playerId(), any -> new ArrayList<>()).add(new Still(position, snapshot));
    }

    /** Each player keeps at least the last board. Returns whether nothing later is left. */
    boolean forgetBefore(long position) {
        for (List<Still> stills : players.values()) {
            stills.subList(0, floor(stills, Still::position, position)).clear();
        }
        return lastStills().allMatch(still -> still.position < position);
    }

    public Insight.Room room() {
        return room;
    }

    public long firstPosition() {
        return players.values().stream()
                .mapToLong(stills -> stills.get(0).position)
                .min()
                .orElseThrow();
    }

    public long lastRound() {
        return lastStills().mapToLong(still -> still.snapshot.round()).max().orElseThrow();
    }

    /** Each player's last board up to a position, or else the first. */
    public List<Still> atPosition(long position) {
        return upTo(Still::position, position);
    }

    public List<Still> atRound(long round) {
        return upTo(still -> still.snapshot.round(), round);
    }

    private List<Still> upTo(ToLongFunction<Still> measure, long limit) {
        return players.values().stream()
                .map(stills -> stills.get(floor(stills, measure, limit)))
                .toList();
    }

    private Stream<Still> lastStills() {
        return players.values().stream().map(stills -> stills.get(stills.size() - 1));
    }

    private static int floor(List<Still> stills, ToLongFunction<Still> measure, long limit) {
        int low = 0;
        int high = stills.size() - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (measure.applyAsLong(stills.get(middle)) <= limit) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }
}
