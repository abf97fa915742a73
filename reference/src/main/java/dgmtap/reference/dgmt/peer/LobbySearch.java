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
import dgmtap.reference.dgmt.peer.context.PeerContext;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.reference.dgmt.peer.game.LocalPlayer;
import dgmtap.reference.dgmt.peer.links.PeerLinks;
import dgmtap.reference.host.Host;
import dgmtap.stream.Endpoint;
import dgmtap.text.Sanitiser;
import java.io.IOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Gets a peer that has logged in into its lobby. It listens for other peers, and then either creates the lobby or
 * polls the lobby list until it can join. After that it passes every message on to a {@link LobbySession}.
 */
final class LobbySearch {
    private static final Duration POLL_INTERVAL = Duration.ofMillis(500);

    private final PeerContext context;
    private final ServerConnection server;
    private final PeerSettings.LobbyPlan plan;
    private final SigningKey key;
    private final LocalPlayer player;
    private final PeerLinks links;
    private Host.@Nullable ListeningSocket listening;
    private @Nullable LobbySession session;
    private long lobbyId;
    private boolean hasLoggedWait;

    LobbySearch(PeerContext context, ServerConnection server, LocalPlayer player, SigningKey key) {
        this.context = context;
        this.server = server;
        this.plan = context.settings().lobby();
        this.key = key;
        this.player = player;
        this.links = new PeerLinks(context, server.revision(), key);
    }

    void begin() {
        Endpoint local =
                requireNonNullElse(context.settings().listen(), server.local().withPort(0));
        if (local.address().size() != 4) {
            // The protocol carries only IPv4 addresses. A server reached over IPv6 can announce only 127.0.0.1.
            local = Endpoint.parse("127.0.0.1:" + local.port());
        }
        try {
            listening = context.host().listen(local, links::accept);
        } catch (IOException e) {
            context.finish("cannot listen for peers on " + local + ": " + e.getMessage());
            return;
        }
        if (!plan.creates()) {
            server.request(new GetLobbyList());
            return;
        }
        CreateLobby request = new CreateLobby(plan.name(), plan.playerCount(), null, port(), key.publicKey());
        if (plan.password() == null) {
            server.request(request);
        } else {
            server.request(request, Secrets.password(plan.password()));
        }
    }

    void handle(ServerMessage message) {
        if (session != null) {
            session.handle(message);
        } else if (message instanceof LobbyList list) {
            chooseLobby(list.lobbies());
        } else if (message.isRefusal()) {
            String hint =
                    message instanceof LobbyCreation creation && creation.answer() == Answers.Creation.INVALID_PASSWORD
                            ? passwordHint()
                            : "";
            context.finish("cannot " + (plan.creates() ? "create" : "join") + " lobby " + Sanitiser.quote(plan.name())
                    + ": the server answered " + message.summary() + hint);
        } else if (message instanceof LobbyCreation creation
                && server.revision().isLegacy()) {
            join(creation.lobbyId());
        } else if (message instanceof LobbyCreation creation) {
            enterLobby(
                    new PeerLinks.Membership(creation.lobbyId(), creation.sessionId(), creation.peerId()), List.of());
        } else if (message instanceof JoinedLobby joined) {
            handleJoined(joined);
        }
    }

    private String passwordHint() {
        return Credentials.isValidPassword(requireNonNullElse(plan.password(), ""), server.revision())
                ? "; the password is valid, but the C# server of 2011 refuses some valid ones, so try another"
                : "; a password has " + Credentials.passwordRule(server.revision());
    }

    /**
     * Joins the newest lobby of the wanted name that has a free place, or polls again. The list of 1.1.0.0 has no
     * lobby names: there, a lobby whose creator has the wanted name is preferred, and any other is accepted.
     */
    private void chooseLobby(List<LobbyListing> lobbies) {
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
        if (!hasLoggedWait) {
            hasLoggedWait = true;
            context.log("waiting for a lobby named " + Sanitiser.quote(plan.name()) + " with a free place");
        }
        context.after(POLL_INTERVAL, () -> server.request(new GetLobbyList()));
    }

    private void join(long id) {
        lobbyId = id;
        Bytes address = server.local().address().size() == 4
                ? server.local().address()
                : requireNonNull(listening).endpoint().address();
        server.request(new JoinLobby(id, requireNonNullElse(plan.password(), ""), address, port(), key.publicKey()));
    }

    /**
     * In 1.1 the reply has no field for the joiner's peer ID, so the joiner looks for its own key among the members.
     */
    private void handleJoined(JoinedLobby joined) {
        Optional<Integer> ownId = server.revision().isLegacy()
                ? joined.clients().stream()
                        .filter(info -> info.key().equals(key.publicKey()))
                        .map(PeerInfo::peerId)
                        .findFirst()
                : Optional.of(joined.peerId());
        if (ownId.isEmpty()) {
            context.finish("the server's list of the lobby's members leaves this one out, so it has no peer ID");
        } else {
            enterLobby(new PeerLinks.Membership(lobbyId, joined.sessionId(), ownId.get()), joined.clients());
        }
    }

    private void enterLobby(PeerLinks.Membership membership, List<PeerInfo> present) {
        context.log("in lobby " + Sanitiser.quote(plan.name()) + " as peer " + membership.peerId() + ", listening on "
                + requireNonNull(listening).endpoint());
        session = new LobbySession(context, server, links, player);
        links.enterLobby(membership, present, session);
        session.begin();
    }

    private int port() {
        return requireNonNull(listening).endpoint().port();
    }

    /** Whether this peer has played its last round, so that losing the server is no failure. */
    boolean canFinishWithoutServer() {
        return session != null && session.canFinishWithoutServer();
    }

    void close() {
        if (listening != null) {
            listening.listener().cancel();
        }
        links.close();
    }
}
