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

/** The open lobbies: creating, listing, joining and leaving them. */
final class Lobbies {
    static final int MAX_LOBBIES = 1024;
    /** With this many of the largest keys and names, JOINED_LOBBY still fits one frame. */
    static final int MAX_PLAYERS = 32;

    static final int MAX_KEY_BYTES = 1700;

    /** 1.1.0.0 lets the creator choose none. */
    private static final int DEFAULT_MAX_PLAYERS = 8;

    private static final int MAX_LISTED = 0xFF;
    private static final Bytes LOOPBACK = Bytes.fromHex("7f000001");

    private final Server server;
    private final NavigableMap<Long, Room> rooms = new TreeMap<>();
    private long lastId;

    Lobbies(Server server) {
        this.server = server;
    }

    void create(Session session, CreateLobby request) {
        session.await(() -> session.decrypt(request), secrets -> {
            String password = secrets.map(Secrets::password).orElse(null);
            Answers.Creation answer = judge(session, request, password);
            if (answer == Answers.Creation.SUCCESS) {
                open(session, request, password);
                return;
            }
            boolean hasCode = Answers.Creation.codes(session.revision()).has(answer);
            session.send(new LobbyCreation(hasCode ? answer : Answers.Creation.NOT_ENOUGH_RIGHTS, 0, 0, 0));
            session.log("creating a lobby: " + answer);
        });
    }

    private Answers.Creation judge(Session session, CreateLobby request, @Nullable String password) {
        WireKey key = request.key();
        if (session.username == null || session.room != null) {
            return Answers.Creation.NOT_ENOUGH_RIGHTS;
        } else if (request.ciphertext() != null
                && (password == null || !Credentials.isValidPassword(password, session.revision()))) {
            return Answers.Creation.INVALID_PASSWORD;
        } else if (maxPlayers(session, request) < 1 || maxPlayers(session, request) > MAX_PLAYERS) {
            return Answers.Creation.INVALID_PLAYER_COUNT;
        } else if (rooms.size() >= MAX_LOBBIES || (key != null && !canBeAnnounced(session, key))) {
            return Answers.Creation.UNKNOWN_ERROR;
        }
        return Answers.Creation.SUCCESS;
    }

    private static int maxPlayers(Session session, CreateLobby request) {
        return session.revision() == Revision.V1_1_0_0 ? DEFAULT_MAX_PLAYERS : request.maxPlayers();
    }

    private void open(Session creator, CreateLobby request, @Nullable String password) {
        do {
            lastId = lastId % Integer.MAX_VALUE + 1;
        } while (rooms.containsKey(lastId));
        long id = lastId;
        Room.Charter charter = new Room.Charter(
                id,
                server.settings.random().nextLong(),
                Accounts.fitted(request.name()),
                maxPlayers(creator, request),
                password);
        Room room = new Room(server, charter, creator, () -> rooms.remove(id));
        rooms.put(id, room);
        creator.room = room;
        WireKey key = request.key();
        int peerId = key == null
                ? 0
                : room.seat(creator, announcedAt(creator, request.port()), key).peerId();
        creator.send(new LobbyCreation(Answers.Creation.SUCCESS, id, peerId, charter.sessionId()));
        creator.log("created " + room);
    }

    /** The newest that the client could join, as many as fit the 1-byte count and the frame. */
    void list(Session session) {
        Deque<LobbyListing> listed = new ArrayDeque<>();
        int byteCount = Channel.SERVER.headerByteCount() + 2;
        for (Room room : rooms.descendingMap().values()) {
            if (!room.suits(session)) {
                continue;
            }
            FieldWriter entry = new FieldWriter();
            room.listing().write(entry, session.revision());
            byteCount += entry.toBytes().size();
            if (listed.size() == MAX_LISTED || byteCount > Channel.MAX_FRAME_BYTES) {
                break;
            }
            listed.addFirst(room.listing());
        }
        session.send(new LobbyList(List.copyOf(listed)));
    }

    void join(Session session, JoinLobby request) {
        Room room = rooms.get(request.lobbyId());
        String obstacle = obstacle(session, room, request.key());
        Answers.Join answer =
                room != null && obstacle == null ? room.judge(session, request.password()) : Answers.Join.UNKNOWN_ERROR;
        if (room != null && answer == Answers.Join.SUCCESS) {
            room.admit(session, announcedAt(session, request.port()), request.key());
            return;
        }
        boolean hasCode = Answers.Join.codes(session.revision()).has(answer);
        session.send(JoinedLobby.refusal(request.lobbyId(), hasCode ? answer : Answers.Join.UNKNOWN_ERROR));
        String reason = answer == Answers.Join.UNKNOWN_ERROR
                ? " (" + requireNonNullElse(obstacle, "a game is running") + ")"
                : "";
        session.log("joining lobby " + request.lobbyId() + ": " + answer + reason);
    }

    /** The protocol has no code for any of these, so only the log can tell them apart. */
    private static @Nullable String obstacle(Session session, @Nullable Room room, WireKey key) {
        if (session.username == null) {
            return "it is not logged in";
        } else if (room == null) {
            return "there is no such lobby";
        } else if (session.room != null && session.room != room) {
            return "it is in another lobby";
        } else if (!fits(key)) {
            return "its key has more than " + MAX_KEY_BYTES + " bytes";
        } else if (!canBeAnnounced(session, key)) {
            return "it has no IPv4 address";
        }
        return room.obstacle(session);
    }

    void leave(Session session, boolean isStillConnected) {
        if (session.room != null) {
            session.room.remove(session, Answers.Status.LEFT, isStillConnected);
        }
    }

    /** The protocol has room for IPv4 addresses only. */
    private static boolean canBeAnnounced(Session session, WireKey key) {
        Endpoint remote = session.link().remote();
        return fits(key) && (remote.address().size() == 4 || remote.isLoopback());
    }

    private static boolean fits(WireKey key) {
        FieldWriter encoded = new FieldWriter();
        key.write(encoded);
        return encoded.toBytes().size() <= MAX_KEY_BYTES;
    }

    /** Never the address that the client names: that would let it aim the other players at anyone. */
    private static Endpoint announcedAt(Session session, int port) {
        Bytes source = session.link().remote().address();
        return new Endpoint(source.size() == 4 ? source : LOOPBACK, port);
    }
}
