package dgmtap.reference.dgmt.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.stream.Endpoint;
import dgmtap.text.Sanitiser;
import java.security.MessageDigest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One lobby and its members. It closes when its creator leaves or, if a game is running then, when that game ends. */
final class HostedLobby {
    private final Server server;
    private final Properties properties;
    private final ClientSession creator;
    private final String creatorName;
    private final Runnable onClose;
    /** In order of joining. */
    private final Map<ClientSession, PeerInfo> members = new LinkedHashMap<>();

    private @Nullable GameSession game;
    /** The game before the current one, whose players may still send their GAME_END. */
    private @Nullable GameSession previousGame;

    private int gameCount;
    private boolean creatorHasLeft;

    /** What is fixed when a lobby is created. The password is null if there is none. */
    record Properties(
            long id,
            long sessionId,
            String name,
            int maxPlayers,
            @Nullable String password) {}

    HostedLobby(Server server, Properties properties, ClientSession creator, Runnable onClose) {
        this.server = server;
        this.properties = properties;
        this.creator = creator;
        this.creatorName = creator.displayName;
        this.onClose = onClose;
    }

    /** False once the creator has left. Also false across 1.1 and 1.2, whose peers cannot understand each other. */
    boolean isJoinableBy(ClientSession session) {
        return !creatorHasLeft
                && session.revision().isLegacy() == creator.revision().isLegacy();
    }

    LobbyListing listing() {
        return new LobbyListing(
                properties.id,
                properties.name,
                members.size(),
                properties.maxPlayers,
                properties.password != null,
                creatorName);
    }

    /** Why this client cannot join even with the right password; null if there is no such reason. */
    @Nullable
    String reasonToRefuse(ClientSession session) {
        if (creatorHasLeft) {
            return "the creator has left";
        } else if (!isJoinableBy(session)) {
            return "the lobby is for revision " + (creator.revision().isLegacy() ? "1.1" : "1.2");
        }
        return members.containsKey(session) ? "it is a member already" : null;
    }

    /** The Answer for a client with no {@link #reasonToRefuse}. UNKNOWN_ERROR means that a game is running. */
    Answers.Join answerTo(ClientSession session, String password) {
        // In 1.1 a place is kept for a creator who has not joined yet.
        int taken = members.size() + (session == creator || members.containsKey(creator) ? 0 : 1);
        if (properties.password != null
                && !MessageDigest.isEqual(properties.password.getBytes(UTF_8), password.getBytes(UTF_8))) {
            return Answers.Join.WRONG_PASSWORD;
        } else if (taken >= properties.maxPlayers) {
            return Answers.Join.LOBBY_FULL;
        }
        return game == null ? Answers.Join.SUCCESS : Answers.Join.UNKNOWN_ERROR;
    }

    /** Adds a member under the lowest free peer ID, and sends nothing. */
    PeerInfo addMember(ClientSession session, Endpoint endpoint, WireKey key) {
        int peerId = IntStream.iterate(0, id -> id + 1)
                .filter(id -> find(id).isEmpty())
                .findFirst()
                .orElseThrow();
        PeerInfo info = new PeerInfo(peerId, session.displayName, endpoint, key);
        members.put(session, info);
        session.lobby = this;
        return info;
    }

    /** Adds a member, announces it to the others, and sends it JOINED_LOBBY. */
    void admit(ClientSession session, Endpoint endpoint, WireKey key) {
        Map<ClientSession, PeerInfo> before = new LinkedHashMap<>(members);
        PeerInfo info = addMember(session, endpoint, key);
        List<PeerInfo> listed = List.copyOf((session.revision().isLegacy() ? members : before).values());
        int creatorId = members.getOrDefault(creator, info).peerId();
        ServerMessage reply = new JoinedLobby(
                properties.id,
                Answers.Join.SUCCESS,
                properties.name,
                properties.maxPlayers,
                creatorId,
                info.peerId(),
                properties.sessionId,
                listed);
        before.keySet()
                .forEach(other ->
                        other.send(new UpdateClientStatus(properties.id, Answers.Status.JOINED, info.peerId(), info)));
        session.send(reply);
        session.log("joined " + this + " as peer " + info.peerId());
    }

    void handle(ClientSession session, ClientMessage request) {
        if (request instanceof StartGame) {
            start(session);
        } else if (request instanceof KickUserFromLobby kick && session == creator) {
            find(kick.peerId())
                    .filter(target -> target != creator)
                    .ifPresent(target -> remove(target, Answers.Status.KICKED, true));
        } else {
            GameSession target = request instanceof GameEnd && (game == null || !game.hasBegun()) ? previousGame : game;
            if (target == null || !target.handle(session, request)) {
                session.log("ignored " + request.type() + ", which it may not send now");
            }
        }
    }

    private void start(ClientSession session) {
        // The programs of 2011 never send GAME_END, so their games are over when the creator starts another.
        boolean mayReplace =
                game == null || game.isOverFor(session) || (server.settings.compatible() && game.hasBegun());
        if (session != creator || !members.containsKey(creator) || !mayReplace) {
            session.send(new GameStarting(GameStarting.UNKNOWN_ERROR));
            session.log("may not start a game now");
            if (session == creator && game != null && game.hasBegun()) {
                session.hints.observed(CompatibilityHints.Symptom.NO_GAME_END);
            }
            return;
        }
        session.send(new GameStarting(GameStarting.SUCCESS));
        session.log("started a game in " + this);
        if (game != null) {
            previousGame = game;
        }
        int number = ++gameCount;
        game = new GameSession(server, properties, number, members, wasPlayed -> gameOver(number, wasPlayed));
    }

    /**
     * No message says that loading has failed, so in that case the creator gets a second GAME_STARTING, with an error.
     */
    private void gameOver(int number, boolean wasPlayed) {
        if (number != gameCount) {
            return;
        }
        game = null;
        if (wasPlayed) {
            previousGame = null;
        }
        if (creatorHasLeft) {
            close();
        } else if (!wasPlayed) {
            creator.send(new GameStarting(GameStarting.UNKNOWN_ERROR));
        }
    }

    void remove(ClientSession session, Answers.Status status, boolean isStillConnected) {
        PeerInfo info = members.get(session);
        if (info != null) {
            ServerMessage notice = new UpdateClientStatus(properties.id, status, info.peerId(), null);
            members.keySet().stream()
                    .filter(each -> each != session || isStillConnected)
                    .forEach(each -> each.send(notice));
            members.remove(session);
            session.log((status == Answers.Status.KICKED ? "was kicked from " : "left ") + this);
        }
        session.lobby = null;
        creatorHasLeft |= session == creator;
        if (previousGame != null) {
            previousGame.remove(session);
        }
        if (game != null) {
            game.remove(session);
        } else if (creatorHasLeft) {
            close();
        }
    }

    private void close() {
        members.forEach((session, info) -> {
            session.send(new UpdateClientStatus(properties.id, Answers.Status.LEFT, info.peerId(), null));
            session.lobby = null;
        });
        members.clear();
        onClose.run();
    }

    private Optional<ClientSession> find(int peerId) {
        return members.entrySet().stream()
                .filter(member -> member.getValue().peerId() == peerId)
                .map(Map.Entry::getKey)
                .findFirst();
    }

    @Override
    public String toString() {
        return "lobby " + properties.id + " " + Sanitiser.quote(properties.name);
    }
}
