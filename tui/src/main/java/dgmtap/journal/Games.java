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

/** The games and the chat of a run. */
public final class Games {
    /** How far back the other copies of a chat are looked for. */
    private static final int RECENT_CHATS = 32;

    private final Directory directory;
    private final Map<List<Object>, Timeline> timelines = new LinkedHashMap<>();
    private final Map<String, List<Remark>> chatsByRoom = new LinkedHashMap<>();

    private record Remark(long position, Insight.Chat chat, Set<Long> connections) {}

    Games(Directory directory) {
        this.directory = directory;
    }

    /** Returns how many things it now keeps that it did not. */
    int add(long position, Message message) {
        int count = 0;
        for (Insight insight : message.insights()) {
            if (insight instanceof Insight.Snapshot snapshot) {
                timelines
                        .computeIfAbsent(
                                List.of(snapshot.room().id(), snapshot.game()), any -> new Timeline(snapshot.room()))
                        .add(position, snapshot);
                count++;
            } else if (insight instanceof Insight.Chat chat) {
                boolean isForged = message.signature() == SignatureVerdict.INVALID;
                add(
                        position,
                        isForged
                                ? new Insight.Chat(chat.room(), chat.author() + " (bad signature)", chat.text())
                                : chat,
                        message.frame().connection().number());
                count += 2 + chat.text().length() / 64;
            }
        }
        return count;
    }

    /** The same words on another connection are a copy for another listener. */
    private void add(long position, Insight.Chat chat, long connection) {
        List<Remark> remarks = chatsByRoom.computeIfAbsent(chat.room().id(), any -> new ArrayList<>());
        for (Remark earlier : remarks.subList(Math.max(0, remarks.size() - RECENT_CHATS), remarks.size())) {
            if (earlier.chat.equals(chat) && earlier.connections.add(connection)) {
                return;
            }
        }
        remarks.add(new Remark(position, chat, new HashSet<>(Set.of(connection))));
    }

    void forgetBefore(long position) {
        timelines.values().removeIf(timeline -> timeline.forgetBefore(position));
        chatsByRoom.values().forEach(remarks -> remarks.removeIf(remark -> remark.position < position));
        chatsByRoom.values().removeIf(List::isEmpty);
    }

    public List<Timeline> all() {
        return List.copyOf(timelines.values());
    }

    /** The game that an entry is about: the last to have begun in a room of its connection, or else in any. */
    public Optional<Timeline> around(long position, @Nullable Long connection) {
        Set<String> rooms = directory.wholesOf(connection);
        List<Timeline> related = timelines.values().stream()
                .filter(timeline -> rooms.contains(timeline.room().id()))
                .toList();
        return (related.isEmpty() ? all() : related)
                .stream().reduce((older, newer) -> newer.firstPosition() <= position ? newer : older);
    }

    /** What was said up to a position, in one room or, given null, in all. */
    public List<Insight.Chat> chat(Insight.@Nullable Room room, long position) {
        Stream<Remark> remarks = room == null
                ? chatsByRoom.values().stream().flatMap(List::stream).sorted(Comparator.comparingLong(Remark::position))
                : chatsByRoom.getOrDefault(room.id(), List.of()).stream();
        return remarks.takeWhile(remark -> remark.position <= position)
                .map(Remark::chat)
                .toList();
    }
}
