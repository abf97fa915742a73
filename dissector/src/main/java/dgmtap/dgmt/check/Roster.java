package dgmtap.dgmt.check;

import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.protocol.Report;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The lobbies of all servers in a capture. Those that no connection uses any more are finished and forgotten. */
final class Roster {
    /** A link can turn up after its lobby's last client has gone, so a few unused lobbies are kept. */
    private static final int MAX_IDLE_LOBBIES = 16;

    private static final int MAX_ADDRESSES = 4096;

    private final Set<PenaltyRule> penaltyRules;

    private final Set<Lobby> idle = new LinkedHashSet<>();
    private final Map<Endpoint, String> serverNames = new RecentMap<>(MAX_ADDRESSES);
    /** Where clients said that they listen, with the version that they announced if it is an unknown one. */
    private final Map<Endpoint, Optional<String>> listeners = new RecentMap<>(MAX_ADDRESSES);

    /** Clients whose JOIN_LOBBY is still unanswered. */
    final Set<Client> joiners = new HashSet<>();

    final LobbyIndex lobbies = new LobbyIndex();
    final Keyring keys = new Keyring();

    private long serverCount;
    private long lobbyCount;
    private long gameCount;
    private long changeCount;

    Roster(Set<PenaltyRule> penaltyRules) {
        this.penaltyRules = penaltyRules;
    }

    String serverName(Endpoint server) {
        return serverNames.computeIfAbsent(server, any -> ++serverCount == 1 ? "server" : "server " + serverCount);
    }

    void addListener(Endpoint endpoint, Optional<String> unknownVersion) {
        listeners.put(endpoint, unknownVersion);
    }

    boolean isListener(Endpoint endpoint) {
        return listeners.containsKey(endpoint);
    }

    Optional<String> unknownVersionAt(Endpoint endpoint) {
        return listeners.getOrDefault(endpoint, Optional.empty());
    }

    Lobby open(@Nullable Endpoint server, long lobbyId, long sessionId) {
        Lobby lobby = new Lobby(this, server, lobbyId, sessionId);
        lobbies.add(lobby);
        return lobby;
    }

    /** Where rounds go whose sender cannot be tied to a lobby that a server announced. */
    Lobby unannounced(long sessionId) {
        return lobbies.unannounced(sessionId).orElseGet(() -> open(null, -1, sessionId));
    }

    /** Grows whenever a member is learnt of, so that a failed search need not be repeated before. */
    long changeCount() {
        return changeCount;
    }

    long noteChange() {
        return ++changeCount;
    }

    long nextLobbyNumber() {
        return lobbyCount++;
    }

    Game newGame(Lobby lobby, Moment moment) {
        return new Game(gameCount++, lobby, penaltyRules, moment);
    }

    void markInUse(Lobby lobby) {
        lobbies.add(lobby);
        idle.remove(lobby);
    }

    void markIdle(Lobby lobby, Report report) {
        idle.add(lobby);
        if (idle.size() > MAX_IDLE_LOBBIES) {
            Lobby oldest = idle.iterator().next();
            idle.remove(oldest);
            lobbies.remove(oldest);
            oldest.finishGames(0, report);
        }
    }

    void finish(Report report) {
        lobbies.all().forEach(lobby -> lobby.finishGames(0, report));
    }
}
