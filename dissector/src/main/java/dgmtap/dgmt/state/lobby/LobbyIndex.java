package dgmtap.dgmt.state.lobby;

import dgmtap.stream.Endpoint;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The lobbies that are known, with an index for each way in which a message can refer to one. */
public final class LobbyIndex {
    /** A look-up returns at most this many lobbies or members: the newest. */
    public static final int MAX_RESULTS = NewestIndex.MAX_RESULTS;

    private final Set<Lobby> all = new LinkedHashSet<>();
    private final NewestIndex<Name, Lobby> byName = new NewestIndex<>(Lobby::number);
    private final NewestIndex<Long, Lobby> byId = new NewestIndex<>(Lobby::number);
    private final NewestIndex<Long, Lobby> bySession = new NewestIndex<>(Lobby::number);
    private final NewestIndex<Endpoint, Lobby> byServer = new NewestIndex<>(Lobby::number);
    private final NewestIndex<Endpoint, Member> byListener = new NewestIndex<>(Member::order);

    /** A server and its ID for the lobby or, where no server is known, the session ID. */
    private record Name(@Nullable Endpoint server, long id) implements Comparable<Name> {
        static Name of(Lobby lobby) {
            return new Name(lobby.server(), lobby.server() == null ? lobby.sessionId() : lobby.id());
        }

        @Override
        public int compareTo(Name other) {
            int byServer = server == null || other.server == null
                    ? Boolean.compare(server != null, other.server != null)
                    : server.compareTo(other.server);
            return byServer != 0 ? byServer : Long.compare(id, other.id);
        }
    }

    public void add(Lobby lobby) {
        if (all.add(lobby)) {
            byName.add(Name.of(lobby), lobby);
            if (lobby.server() != null) {
                byServer.add(lobby.server(), lobby);
            }
            byId.add(lobby.id(), lobby);
            bySession.add(lobby.sessionId(), lobby);
            lobby.members().forEach(this::addMember);
        }
    }

    public void remove(Lobby lobby) {
        all.remove(lobby);
        byName.remove(Name.of(lobby), lobby);
        if (lobby.server() != null) {
            byServer.remove(lobby.server(), lobby);
        }
        byId.remove(lobby.id(), lobby);
        bySession.remove(lobby.sessionId(), lobby);
        lobby.members().forEach(this::removeMember);
    }

    void addMember(Member member) {
        if (all.contains(member.lobby())) {
            byListener.add(member.info().endpoint(), member);
        }
    }

    void removeMember(Member member) {
        byListener.remove(member.info().endpoint(), member);
    }

    public Collection<Lobby> all() {
        return all;
    }

    /** The newest lobby to which this server gave this ID. */
    public Optional<Lobby> onServer(Endpoint server, long lobbyId) {
        return byName.get(new Name(server, lobbyId)).stream().findFirst();
    }

    /** The lobbies to which this server gave this ID, newest first. */
    public List<Lobby> allOnServer(Endpoint server, long lobbyId) {
        return byName.get(new Name(server, lobbyId));
    }

    /** The newest lobbies of a server. */
    public List<Lobby> newestOnServer(Endpoint server) {
        return byServer.get(server);
    }

    /** The lobby that is known only from this session ID in its peers' messages. */
    public Optional<Lobby> unannounced(long sessionId) {
        return byName.get(new Name(null, sessionId)).stream().findFirst();
    }

    /** On any server, newest first. */
    public List<Lobby> withId(long lobbyId) {
        return byId.get(lobbyId);
    }

    /** On any server, newest first. */
    public List<Lobby> withSession(long sessionId) {
        return bySession.get(sessionId);
    }

    /** Newest first, those who have left included. */
    public List<Member> listeningAt(Endpoint endpoint) {
        return byListener.get(endpoint);
    }
}
