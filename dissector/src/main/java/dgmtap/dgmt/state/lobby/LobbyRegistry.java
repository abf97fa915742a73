package dgmtap.dgmt.state.lobby;

import static java.util.Objects.requireNonNullElse;

import dgmtap.bounded.LruMap;
import dgmtap.dgmt.state.key.PublicKeyCache;
import dgmtap.protocol.Report;
import dgmtap.stream.Endpoint;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The lobbies of all servers in a capture. Those that no connection uses any more are finished and forgotten. */
public final class LobbyRegistry {
    /** A link can turn up after its lobby's last client has gone, so a few unused lobbies are kept. */
    private static final int MAX_IDLE_LOBBIES = 16;

    private static final int MAX_ADDRESSES = 4096;

    private final BiConsumer<Lobby, Report> onForgotten;
    /** Unused lobbies, by their numbers. */
    private final LruMap<Long, Lobby> idle = new LruMap<>(LruMap.Order.INSERTION, MAX_IDLE_LOBBIES);

    private final LruMap<Endpoint, String> serverNames = new LruMap<>(LruMap.Order.INSERTION, MAX_ADDRESSES);
    /** Where clients said that they listen, with the version that they announced if it is an unknown one. */
    private final LruMap<Endpoint, Optional<String>> listeners = new LruMap<>(LruMap.Order.INSERTION, MAX_ADDRESSES);

    /** Clients whose JOIN_LOBBY is still unanswered. */
    final Set<Client> joiners = new HashSet<>();

    final LobbyIndex lobbies = new LobbyIndex();
    final SessionIdLog sessionIds = new SessionIdLog();
    final PublicKeyCache keys = new PublicKeyCache();

    private long serverCount;
    private long lobbyCount;
    private long changeCount;

    /** {@code onForgotten} takes each lobby that is dropped, to report its remaining results. */
    public LobbyRegistry(BiConsumer<Lobby, Report> onForgotten) {
        this.onForgotten = onForgotten;
    }

    /** Returns the name of the server at this address: "server" for the first, then "server 2" and so on. */
    public String serverName(Endpoint server) {
        return serverNames.computeIfAbsent(server, any -> ++serverCount == 1 ? "server" : "server " + serverCount);
    }

    /** Records where a client listens for peers, and its version if that has no specification. */
    public void addListener(Endpoint endpoint, Optional<String> unknownVersion) {
        listeners.put(endpoint, unknownVersion);
    }

    public boolean isListener(Endpoint endpoint) {
        return listeners.containsKey(endpoint);
    }

    /** Returns the version of the client that listens here, if that version has no specification. */
    public Optional<String> unknownVersionAt(Endpoint endpoint) {
        return requireNonNullElse(listeners.get(endpoint), Optional.empty());
    }

    Lobby open(@Nullable Endpoint server, long lobbyId, long sessionId) {
        Lobby lobby = new Lobby(this, server, lobbyId, sessionId);
        lobbies.add(lobby);
        return lobby;
    }

    /** Returns the stand-in lobby for rounds whose sender cannot be tied to a lobby that a server announced. */
    public Lobby unannounced(long sessionId) {
        return lobbies.unannounced(sessionId).orElseGet(() -> open(null, -1, sessionId));
    }

    /** Returns a count that grows with each new member. A failed search need not be repeated until it changes. */
    public long changeCount() {
        return changeCount;
    }

    long noteChange() {
        return ++changeCount;
    }

    long nextLobbyNumber() {
        return lobbyCount++;
    }

    void markInUse(Lobby lobby) {
        lobbies.add(lobby);
        idle.remove(lobby.number());
    }

    void markIdle(Lobby lobby, Report report) {
        Lobby oldest = idle.isFull() && !idle.containsKey(lobby.number()) ? idle.eldest() : null;
        idle.put(lobby.number(), lobby);
        if (oldest != null) {
            lobbies.remove(oldest);
            onForgotten.accept(oldest, report);
        }
    }

    public LobbyIndex lobbies() {
        return lobbies;
    }

    public PublicKeyCache keys() {
        return keys;
    }

    public SessionIdLog sessionIds() {
        return sessionIds;
    }
}
