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

/** One lobby and its members. It closes when its creator leaves or, if a game is on then, when that is over. */
final class Room {
    private final Server server;
    private final Charter charter;
    private final Session creator;
    private final String creatorName;
    private final Runnable onClose;
    /** In order of joining. */
    private final Map<Session, PeerInfo> members = new LinkedHashMap<>();

    private @Nullable Dealer game;
    /** A game that the creator has replaced, while others may still be about to report it. */
    private @Nullable Dealer previousGame;

    private int gameCount;
    private boolean creatorHasLeft;

    record Charter(
            long id,
            long sessionId,
            String name,
            int maxPlayers,
            @Nullable String password) {}

    Room(Server server, Charter charter, Session creator, Runnable onClose) {
        this.server = server;
        this.charter = charter;
        this.creator = creator;
        this.creatorName = creator.displayName;
        this.onClose = onClose;
    }

    /** Peers of 1.1 and of 1.2 cannot understand each other. */
    boolean suits(Session session) {
        return !creatorHasLeft
                && session.revision().isLegacy() == creator.revision().isLegacy();
    }

    LobbyListing listing() {
        return new LobbyListing(
                charter.id, charter.name, members.size(), charter.maxPlayers, charter.password != null, creatorName);
    }

    /** Why this client cannot join whatever its password, if so. */
    @Nullable
    String obstacle(Session session) {
        if (creatorHasLeft) {
            return "the creator has left";
        } else if (!suits(session)) {
            return "the lobby is for revision " + (creator.revision().isLegacy() ? "1.1" : "1.2");
        }
        return members.containsKey(session) ? "it is a member already" : null;
    }

    /** For a client that meets no {@link #obstacle}. UNKNOWN_ERROR means that a game is running. */
    Answers.Join judge(Session session, String password) {
        // In 1.1 a place is kept for a creator who has not joined yet.
        int taken = members.size() + (session == creator || members.containsKey(creator) ? 0 : 1);
        if (charter.password != null
                && !MessageDigest.isEqual(charter.password.getBytes(UTF_8), password.getBytes(UTF_8))) {
            return Answers.Join.WRONG_PASSWORD;
        } else if (taken >= charter.maxPlayers) {
            return Answers.Join.LOBBY_FULL;
        }
        return game == null ? Answers.Join.SUCCESS : Answers.Join.UNKNOWN_ERROR;
    }

    /** Under the lowest free peer ID. */
    PeerInfo seat(Session session, Endpoint endpoint, WireKey key) {
        int peerId = IntStream.iterate(0, id -> id + 1)
                .filter(id -> find(id).isEmpty())
                .findFirst()
                .orElseThrow();
        PeerInfo info = new PeerInfo(peerId, session.displayName, endpoint, key);
        members.put(session, info);
        session.room = this;
        return info;
    }

    void admit(Session session, Endpoint endpoint, WireKey key) {
        Map<Session, PeerInfo> before = new LinkedHashMap<>(members);
        PeerInfo info = seat(session, endpoint, key);
        List<PeerInfo> listed = List.copyOf((session.revision().isLegacy() ? members : before).values());
        int creatorId = members.getOrDefault(creator, info).peerId();
        ServerMessage answer = new JoinedLobby(
                charter.id,
                Answers.Join.SUCCESS,
                charter.name,
                charter.maxPlayers,
                creatorId,
                info.peerId(),
                charter.sessionId,
                listed);
        before.keySet()
                .forEach(other ->
                        other.send(new UpdateClientStatus(charter.id, Answers.Status.JOINED, info.peerId(), info)));
        session.send(answer);
        session.log("joined " + this + " as peer " + info.peerId());
    }

    void handle(Session session, ClientMessage request) {
        if (request instanceof StartGame) {
            start(session);
        } else if (request instanceof KickUserFromLobby kick && session == creator) {
            find(kick.peerId())
                    .filter(target -> target != creator)
                    .ifPresent(target -> remove(target, Answers.Status.KICKED, true));
        } else {
            Dealer dealer = request instanceof GameEnd && (game == null || !game.hasBegun()) ? previousGame : game;
            if (dealer == null || !dealer.handle(session, request)) {
                session.log("ignored " + request.type() + ", which it may not send now");
            }
        }
    }

    private void start(Session session) {
        // The programs of 2011 never send GAME_END, so their games are over when the creator starts another.
        boolean mayReplace =
                game == null || game.isOverFor(session) || (server.settings.compatible() && game.hasBegun());
        if (session != creator || !members.containsKey(creator) || !mayReplace) {
            session.send(new GameStarting(GameStarting.UNKNOWN_ERROR));
            session.log("may not start a game now");
            if (session == creator && game != null && game.hasBegun()) {
                session.hints.saw(CompatibilityHints.Habit.NO_GAME_END);
            }
            return;
        }
        session.send(new GameStarting(GameStarting.SUCCESS));
        session.log("started a game in " + this);
        if (game != null) {
            previousGame = game;
        }
        int number = ++gameCount;
        game = new Dealer(server, charter, number, members, wasPlayed -> gameOver(number, wasPlayed));
    }

    /** The protocol has no message for a load that failed, so the creator is answered once more, with an error. */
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

    void remove(Session session, Answers.Status status, boolean isStillConnected) {
        PeerInfo info = members.get(session);
        if (info != null) {
            ServerMessage notice = new UpdateClientStatus(charter.id, status, info.peerId(), null);
            members.keySet().stream()
                    .filter(each -> each != session || isStillConnected)
                    .forEach(each -> each.send(notice));
            members.remove(session);
            session.log((status == Answers.Status.KICKED ? "was kicked from " : "left ") + this);
        }
        session.room = null;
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
            session.send(new UpdateClientStatus(charter.id, Answers.Status.LEFT, info.peerId(), null));
            session.room = null;
        });
        members.clear();
        onClose.run();
    }

    private Optional<Session> find(int peerId) {
        return members.entrySet().stream()
                .filter(member -> member.getValue().peerId() == peerId)
                .map(Map.Entry::getKey)
                .findFirst();
    }

    @Override
    public String toString() {
        return "lobby " + charter.id + " " + Sanitiser.quote(charter.name);
    }
}
