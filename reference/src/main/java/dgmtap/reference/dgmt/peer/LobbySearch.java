package dgmtap.reference.dgmt.peer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.Credentials;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.reference.host.Host;
import dgmtap.stream.Endpoint;
import dgmtap.text.Sanitiser;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** From a login to a place in a lobby: makes a key, listens for peers, and creates the lobby or waits for it. */
final class LobbySearch {
    private static final Duration POLL_INTERVAL = Duration.ofMillis(500);

    private final Peer peer;
    private final ServerConversation server;
    private final PeerSettings.LobbyPlan plan;
    private final SigningKey key;
    private final Table table;
    private Host.@Nullable ListeningSocket listening;
    private @Nullable Gathering gathering;
    private long lobbyId;
    private boolean hasSaidItWaits;

    LobbySearch(Peer peer, ServerConversation server) {
        this.peer = peer;
        this.server = server;
        this.plan = peer.settings.lobby();
        this.key = SigningKey.generate(server.revision(), peer.random);
        this.table = new Table(peer, server.revision(), key);
    }

    void begin() {
        Endpoint local =
                requireNonNullElse(peer.settings.listen(), server.local().withPort(0));
        if (local.address().size() != 4) {
            // Only IPv4 addresses can be announced, and over IPv6 only loopback has a known counterpart.
            local = Endpoint.parse("127.0.0.1:" + local.port());
        }
        try {
            listening = peer.host.listen(local, table::accept);
        } catch (IOException e) {
            peer.finish("cannot listen for peers on " + local + ": " + e.getMessage());
            return;
        }
        if (!plan.creates()) {
            server.ask(new GetLobbyList());
            return;
        }
        CreateLobby request = new CreateLobby(plan.name(), plan.playerCount(), null, port(), key.publicKey());
        if (plan.password() == null) {
            server.ask(request);
        } else {
            server.ask(request, Secrets.password(plan.password()));
        }
    }

    void handle(ServerMessage message) {
        if (gathering != null) {
            gathering.handle(message);
        } else if (message instanceof LobbyList list) {
            choose(list.lobbies());
        } else if (message.isRefusal()) {
            String hint =
                    message instanceof LobbyCreation creation && creation.answer() == Answers.Creation.INVALID_PASSWORD
                            ? passwordHint()
                            : "";
            peer.finish("cannot " + (plan.creates() ? "create" : "join") + " lobby " + Sanitiser.quote(plan.name())
                    + ": the server answered " + message.summary() + hint);
        } else if (message instanceof LobbyCreation creation
                && server.revision().isLegacy()) {
            join(creation.lobbyId());
        } else if (message instanceof LobbyCreation creation) {
            sit(new Table.Place(creation.lobbyId(), creation.sessionId(), creation.peerId()), List.of());
        } else if (message instanceof JoinedLobby joined) {
            joined(joined);
        }
    }

    private String passwordHint() {
        return Credentials.isValidPassword(requireNonNullElse(plan.password(), ""), server.revision())
                ? "; the password is valid, but the C# server of 2011 refuses some valid ones, so try another"
                : "; a password has " + Credentials.passwordRule(server.revision());
    }

    /** The list of 1.1.0.0 has no names, so there the name picks a creator, or else any lobby will do. */
    private void choose(List<LobbyListing> lobbies) {
        boolean hasNames = server.revision() != Revision.V1_1_0_0;
        Optional<LobbyListing> chosen = lobbies.stream()
                .filter(lobby ->
                        (!hasNames || lobby.name().equals(plan.name())) && lobby.playerCount() < lobby.maxPlayers())
                .max(Comparator.comparing((LobbyListing lobby) ->
                                !hasNames && lobby.creator().equals(plan.name()))
                        .thenComparingLong(LobbyListing::lobbyId));
        if (chosen.isPresent()) {
            join(chosen.get().lobbyId());
            return;
        }
        if (!hasSaidItWaits) {
            hasSaidItWaits = true;
            peer.log("waiting for a lobby named " + Sanitiser.quote(plan.name()) + " with a free place");
        }
        peer.after(POLL_INTERVAL, () -> server.ask(new GetLobbyList()));
    }

    private void join(long id) {
        lobbyId = id;
        Bytes address = server.local().address().size() == 4
                ? server.local().address()
                : requireNonNull(listening).endpoint().address();
        server.ask(new JoinLobby(id, requireNonNullElse(plan.password(), ""), address, port(), key.publicKey()));
    }

    /** 1.1 does not tell a joiner its ID: it finds its own key in the list. */
    private void joined(JoinedLobby joined) {
        Optional<Integer> ownId = server.revision().isLegacy()
                ? joined.clients().stream()
                        .filter(info -> info.key().equals(key.publicKey()))
                        .map(PeerInfo::peerId)
                        .findFirst()
                : Optional.of(joined.peerId());
        if (ownId.isEmpty()) {
            peer.finish("the server's list of the lobby's members leaves this one out, so it has no peer ID");
        } else {
            sit(new Table.Place(lobbyId, joined.sessionId(), ownId.get()), joined.clients());
        }
    }

    private void sit(Table.Place place, List<PeerInfo> present) {
        peer.log("in lobby " + Sanitiser.quote(plan.name()) + " as peer " + place.peerId() + ", listening on "
                + requireNonNull(listening).endpoint());
        gathering = new Gathering(peer, server, table);
        table.sit(place, present, gathering);
        gathering.begin();
    }

    private int port() {
        return requireNonNull(listening).endpoint().port();
    }

    /** Whether the game is so far along that it can end in good order even so. */
    boolean canDoWithoutServer() {
        return gathering != null && gathering.canDoWithoutServer();
    }

    void close() {
        if (listening != null) {
            listening.listener().cancel();
        }
        table.close();
    }
}
