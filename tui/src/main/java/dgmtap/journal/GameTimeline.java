package dgmtap.journal;

import dgmtap.protocol.Insight;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** One game: each player's board after each round. Callers hold the journal's monitor. */
public final class GameTimeline {
    private final Insight.Room room;
    private final SortedMap<Integer, List<RecordedBoard>> boardsByPlayer = new TreeMap<>();

    /** A board, and the position of the message that produced it. */
    public record RecordedBoard(long position, Insight.Snapshot snapshot) {}

    GameTimeline(Insight.Room room) {
        this.room = room;
    }

    void add(long position, Insight.Snapshot snapshot) {
        boardsByPlayer
                .computeIfAbsent(snapshot.playerId(), any -> new ArrayList<>())
                .add(new RecordedBoard(position, snapshot));
    }

    /** Drops the boards that had been replaced by a position, and returns whether the whole game lies before it. */
    boolean evictBefore(long position) {
        for (List<RecordedBoard> boards : boardsByPlayer.values()) {
            boards.subList(0, floorIndex(boards, RecordedBoard::position, position))
                    .clear();
        }
        return lastBoards().allMatch(board -> board.position < position);
    }

    public Insight.Room room() {
        return room;
    }

    public long firstPosition() {
        return boardsByPlayer.values().stream()
                .mapToLong(boards -> boards.get(0).position)
                .min()
                .orElseThrow();
    }

    public long lastRound() {
        return lastBoards().mapToLong(board -> board.snapshot.round()).max().orElseThrow();
    }

    /** Returns each player's last board at or before a position, or the first if there is none, by player ID. */
    public List<RecordedBoard> atPosition(long position) {
        return upTo(RecordedBoard::position, position);
    }

    /** Returns each player's last board at or before a round, or the first if there is none, by player ID. */
    public List<RecordedBoard> atRound(long round) {
        return upTo(board -> board.snapshot.round(), round);
    }

    private List<RecordedBoard> upTo(ToLongFunction<RecordedBoard> key, long limit) {
        return boardsByPlayer.values().stream()
                .map(boards -> boards.get(floorIndex(boards, key, limit)))
                .toList();
    }

    private Stream<RecordedBoard> lastBoards() {
        return boardsByPlayer.values().stream().map(boards -> boards.get(boards.size() - 1));
    }

    /** Finds by binary search the last board whose key is at most the limit; 0 if there is none. */
    private static int floorIndex(List<RecordedBoard> boards, ToLongFunction<RecordedBoard> key, long limit) {
        int low = 0;
        int high = boards.size() - 1;
        while (low < high) {
            int middle = (low + high + 1) >>> 1;
            if (key.applyAsLong(boards.get(middle)) <= limit) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }
}
