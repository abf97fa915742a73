package dgmtap.dgmt.state.lobby;

import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.WireKey;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the lobby that a server's reply to one client is about, or opens it if it is new. */
final class LobbyLookup {
    private final LobbyRegistry registry;
    private final Client client;

    LobbyLookup(LobbyRegistry registry, Client client) {
        this.registry = registry;
        this.client = client;
    }

    /** {@code key} is the creator's, if it is known. */
    Lobby findOrOpenCreated(ObservedMessage observed, LobbyCreation creation, @Nullable WireKey key) {
        return findOnOtherAddress(creation.lobbyId(), creation.sessionId(), key == null ? List.of() : List.of(key))
                // A joiner's link may have shown the lobby first.
                .or(() -> findOnServer(creation.lobbyId(), creation.sessionId()).filter(known -> !known.isCreationSeen))
                .orElseGet(() -> open(observed, creation.lobbyId(), creation.sessionId()));
    }

    Lobby findOrOpenJoined(ObservedMessage observed, long lobbyId, JoinedLobby joined) {
        List<WireKey> keys = joined.clients().stream().map(PeerInfo::key).toList();
        Optional<Lobby> known = registry.lobbies.onServer(client.server, lobbyId);
        Optional<Lobby> same = findOnServer(lobbyId, joined.sessionId());
        if (same.isPresent()) {
            return same.get();
        } else if (known.isPresent()
                && known.get().memberships().stream()
                        .anyMatch(each -> !each.isLeaving()
                                && keys.contains(each.own().info().key()))) {
            known.get().hasSplitSession = true;
            return known.get();
        }
        return findOnOtherAddress(lobbyId, joined.sessionId(), keys)
                .orElseGet(() -> open(observed, lobbyId, joined.sessionId()));
    }

    Optional<Lobby> findOnServer(long lobbyId, long sessionId) {
        return registry.lobbies.allOnServer(client.server, lobbyId).stream()
                .filter(lobby -> lobby.sessionId() == sessionId)
                .findFirst();
    }

    private Lobby open(ObservedMessage observed, long lobbyId, long sessionId) {
        Lobby lobby = registry.open(client.server, lobbyId, sessionId);
        lobby.firstSeenAt = observed.moment();
        return lobby;
    }

    /** One server can have several addresses, and a proxy shows its lobbies twice. */
    private Optional<Lobby> findOnOtherAddress(long lobbyId, long sessionId, List<WireKey> keys) {
        return Stream.concat(
                        registry.lobbies.withId(lobbyId).stream(), registry.lobbies.withSession(sessionId).stream())
                .filter(lobby -> lobby.id() == lobbyId
                        && lobby.sessionId() == sessionId
                        && !client.server.equals(lobby.server())
                        && hasMemberWith(lobby, keys))
                .findFirst();
    }

    private static boolean hasMemberWith(Lobby lobby, List<WireKey> keys) {
        return lobby.members().stream()
                .anyMatch(m -> m.isPresent() && keys.contains(m.info().key()));
    }
}
