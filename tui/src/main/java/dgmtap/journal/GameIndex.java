package dgmtap.journal;

import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.protocol.SignatureVerdict;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The boards and the chat in a journal, taken from the insights of its messages. Callers hold the journal's monitor.
 */
public final class GameIndex {
    /** How many of the latest chat lines are searched for another copy of a new one. */
    private static final int RECENT_CHATS = 32;

    private final ConnectionIndex connectionIndex;
    private final Map<List<Object>, GameTimeline> timelines = new LinkedHashMap<>();
    private final Map<String, List<RecordedChat>> chatsByRoom = new LinkedHashMap<>();

    private record RecordedChat(long position, Insight.Chat chat, Set<Long> connections) {}

    GameIndex(ConnectionIndex connectionIndex) {
        this.connectionIndex = connectionIndex;
    }

    /** Takes in a message, and returns an estimate of the memory that this added, in units of one board. */
    int add(long position, Message message) {
        int count = 0;
        for (Insight insight : message.insights()) {
            if (insight instanceof Insight.Snapshot snapshot) {
                timelines
                        .computeIfAbsent(
                                List.of(snapshot.room().id(), snapshot.game()),
                                any -> new GameTimeline(snapshot.room()))
                        .add(position, snapshot);
                count++;
            } else if (insight instanceof Insight.Chat chat) {
                boolean hasBadSignature = message.signature() == SignatureVerdict.INVALID;
                add(
                        position,
                        hasBadSignature
                                ? new Insight.Chat(chat.room(), chat.author() + " (bad signature)", chat.text())
                                : chat,
                        message.frame().connection().number());
                count += 2 + chat.text().length() / 64;
            }
        }
        return count;
    }

    /** Adds a chat line, unless it repeats a recent one on another connection: that is a copy for another recipient. */
    private void add(long position, Insight.Chat chat, long connection) {
        List<RecordedChat> chats = chatsByRoom.computeIfAbsent(chat.room().id(), any -> new ArrayList<>());
        for (RecordedChat earlier : chats.subList(Math.max(0, chats.size() - RECENT_CHATS), chats.size())) {
            if (earlier.chat.equals(chat) && earlier.connections.add(connection)) {
                return;
            }
        }
        chats.add(new RecordedChat(position, chat, new HashSet<>(Set.of(connection))));
    }

    void evictBefore(long position) {
        timelines.values().removeIf(timeline -> timeline.evictBefore(position));
        chatsByRoom.values().forEach(chats -> chats.removeIf(recorded -> recorded.position < position));
        chatsByRoom.values().removeIf(List::isEmpty);
    }

    /** Returns the games in the order in which they began. */
    public List<GameTimeline> all() {
        return List.copyOf(timelines.values());
    }

    /**
     * Chooses the game to show for an entry: the last that began at or before its position, or else the first. If the
     * connection's lobbies have games, only those are considered.
     *
     * @return empty if there are no games
     */
    public Optional<GameTimeline> gameAt(long position, @Nullable Long connection) {
        Set<String> rooms = connectionIndex.parentIdsOf(connection);
        List<GameTimeline> related = timelines.values().stream()
                .filter(timeline -> rooms.contains(timeline.room().id()))
                .toList();
        return (related.isEmpty() ? all() : related)
                .stream().reduce((older, newer) -> newer.firstPosition() <= position ? newer : older);
    }

    /** Returns the chat up to a position, oldest first: that of one room or, if {@code room} is null, of all. */
    public List<Insight.Chat> chat(Insight.@Nullable Room room, long position) {
        Stream<RecordedChat> chats = room == null
                ? chatsByRoom.values().stream()
                        .flatMap(List::stream)
                        .sorted(Comparator.comparingLong(RecordedChat::position))
                : chatsByRoom.getOrDefault(room.id(), List.of()).stream();
        return chats.takeWhile(recorded -> recorded.position <= position)
                .map(RecordedChat::chat)
                .toList();
    }
}
