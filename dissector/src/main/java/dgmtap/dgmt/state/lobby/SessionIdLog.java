package dgmtap.dgmt.state.lobby;

import dgmtap.bounded.LruMap;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.finding.Evidence;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import org.jspecify.annotations.Nullable;

/** The session IDs that servers gave to new lobbies. */
public final class SessionIdLog {
    private static final int MAX_ENTRIES = 4096;

    private final LruMap<Key, Entry> entries = new LruMap<>(LruMap.Order.INSERTION, MAX_ENTRIES);

    /** The lobby that got a session ID, and the LOBBY_CREATION in which it did. */
    public record Entry(long lobbyId, Evidence source) {
        public Moment moment() {
            return source.place().moment();
        }
    }

    private record Key(Endpoint server, long sessionId) implements Comparable<Key> {
        @Override
        public int compareTo(Key other) {
            int byServer = server.compareTo(other.server);
            return byServer != 0 ? byServer : Long.compare(sessionId, other.sessionId);
        }
    }

    void add(Endpoint server, LobbyCreation creation, Evidence source) {
        entries.put(new Key(server, creation.sessionId()), new Entry(creation.lobbyId(), source));
    }

    /** Returns the latest lobby to which this server gave this session ID, or null. */
    public @Nullable Entry find(Endpoint server, long sessionId) {
        return entries.get(new Key(server, sessionId));
    }
}
