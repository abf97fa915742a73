package dgmtap.reference.dgmt.server;

import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.Credentials;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.field.FieldWriter;
import dgmtap.stream.Endpoint;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** All open lobbies. It handles the requests to create, list, join and leave them. */
final class Lobbies {
    static final int MAX_LOBBIES = 1024;
    /** With this many of the largest keys and names, JOINED_LOBBY still fits one frame. */
    static final int MAX_PLAYERS = 32;

    static final int MAX_KEY_BYTES = 1700;

    /** For 1.1.0.0, whose CREATE_LOBBY has no field for it. */
    private static final int DEFAULT_MAX_PLAYERS = 8;

    private static final int MAX_LISTED = 0xFF;
    private static final Bytes LOOPBACK = Bytes.fromHex("7f000001");

    private final Server server;
    private final NavigableMap<Long, HostedLobby> byId = new TreeMap<>();
    private long lastId;

    Lobbies(Server server) {
        this.server = server;
    }

    void create(ClientSession session, CreateLobby request) {
        session.offload(() -> session.decrypt(request), secrets -> {
            String password = secrets.map(Secrets::password).orElse(null);
            Answers.Creation answer = answerTo(session, request, password);
            if (answer == Answers.Creation.SUCCESS) {
                open(session, request, password);
                return;
            }
            boolean hasCode = Answers.Creation.codes(session.revision()).has(answer);
            session.send(new LobbyCreation(hasCode ? answer : Answers.Creation.NOT_ENOUGH_RIGHTS, 0, 0, 0));
            session.log("creating a lobby: " + answer);
        });
    }

    private Answers.Creation answerTo(ClientSession session, CreateLobby request, @Nullable String password) {
        WireKey key = request.key();
        if (session.username == null || session.lobby != null) {
            return Answers.Creation.NOT_ENOUGH_RIGHTS;
        } else if (request.ciphertext() != null
                && (password == null || !Credentials.isValidPassword(password, session.revision()))) {
            return Answers.Creation.INVALID_PASSWORD;
        } else if (maxPlayers(session, request) < 1 || maxPlayers(session, request) > MAX_PLAYERS) {
            return Answers.Creation.INVALID_PLAYER_COUNT;
        } else if (byId.size() >= MAX_LOBBIES || (key != null && !canBeAnnounced(session, key))) {
            return Answers.Creation.UNKNOWN_ERROR;
        }
        return Answers.Creation.SUCCESS;
    }

    private static int maxPlayers(ClientSession session, CreateLobby request) {
        return session.revision() == Revision.V1_1_0_0 ? DEFAULT_MAX_PLAYERS : request.maxPlayers();
    }

    private void open(ClientSession creator, CreateLobby request, @Nullable String password) {
        do {
            lastId = lastId % Integer.MAX_VALUE + 1;
        } while (byId.containsKey(lastId));
        long id = lastId;
        HostedLobby.Properties properties = new HostedLobby.Properties(
                id,
                server.settings.random().nextLong(),
                Accounts.fitToSizeByte(request.name()),
                maxPlayers(creator, request),
                password);
        HostedLobby lobby = new HostedLobby(server, properties, creator, () -> byId.remove(id));
        byId.put(id, lobby);
        creator.lobby = lobby;
        WireKey key = request.key();
        int peerId = key == null
                ? 0
                : lobby.addMember(creator, announcedEndpoint(creator, request.port()), key)
                        .peerId();
        creator.send(new LobbyCreation(Answers.Creation.SUCCESS, id, peerId, properties.sessionId()));
        creator.log("created " + lobby);
    }

    /** Sends the newest lobbies that the client could join, as many as fit the 1-byte count and one frame. */
    void list(ClientSession session) {
        Deque<LobbyListing> listed = new ArrayDeque<>();
        int byteCount = Channel.SERVER.headerByteCount() + 2;
        for (HostedLobby lobby : byId.descendingMap().values()) {
            if (!lobby.isJoinableBy(session)) {
                continue;
            }
            FieldWriter entry = new FieldWriter();
            lobby.listing().write(entry, session.revision());
            byteCount += entry.toBytes().size();
            if (listed.size() == MAX_LISTED || byteCount > Channel.MAX_FRAME_BYTES) {
                break;
            }
            listed.addFirst(lobby.listing());
        }
        session.send(new LobbyList(List.copyOf(listed)));
    }

    void join(ClientSession session, JoinLobby request) {
        HostedLobby lobby = byId.get(request.lobbyId());
        String refusal = reasonToRefuse(session, lobby, request.key());
        Answers.Join answer = lobby != null && refusal == null
                ? lobby.answerTo(session, request.password())
                : Answers.Join.UNKNOWN_ERROR;
        if (lobby != null && answer == Answers.Join.SUCCESS) {
            lobby.admit(session, announcedEndpoint(session, request.port()), request.key());
            return;
        }
        boolean hasCode = Answers.Join.codes(session.revision()).has(answer);
        session.send(JoinedLobby.refusal(request.lobbyId(), hasCode ? answer : Answers.Join.UNKNOWN_ERROR));
        String reason = answer == Answers.Join.UNKNOWN_ERROR
                ? " (" + requireNonNullElse(refusal, "a game is running") + ")"
                : "";
        session.log("joining lobby " + request.lobbyId() + ": " + answer + reason);
    }

    /** Why a join fails with UNKNOWN_ERROR, for the log; null if none of these reasons applies. */
    private static @Nullable String reasonToRefuse(ClientSession session, @Nullable HostedLobby lobby, WireKey key) {
        if (session.username == null) {
            return "it is not logged in";
        } else if (lobby == null) {
            return "there is no such lobby";
        } else if (session.lobby != null && session.lobby != lobby) {
            return "it is in another lobby";
        } else if (!fits(key)) {
            return "its key has more than " + MAX_KEY_BYTES + " bytes";
        } else if (!canBeAnnounced(session, key)) {
            return "it has no IPv4 address";
        }
        return lobby.reasonToRefuse(session);
    }

    void leave(ClientSession session, boolean isStillConnected) {
        if (session.lobby != null) {
            session.lobby.remove(session, Answers.Status.LEFT, isStillConnected);
        }
    }

    /** Whether the client's key and address fit the messages about it. The protocol carries only IPv4 addresses. */
    private static boolean canBeAnnounced(ClientSession session, WireKey key) {
        Endpoint remote = session.link().remote();
        return fits(key) && (remote.address().size() == 4 || remote.isLoopback());
    }

    private static boolean fits(WireKey key) {
        FieldWriter encoded = new FieldWriter();
        key.write(encoded);
        return encoded.toBytes().size() <= MAX_KEY_BYTES;
    }

    /**
     * Uses the connection's source address. With the address that a client names, it could make others connect to
     * anyone.
     */
    private static Endpoint announcedEndpoint(ClientSession session, int port) {
        Bytes source = session.link().remote().address();
        return new Endpoint(source.size() == 4 ? source : LOOPBACK, port);
    }
}
