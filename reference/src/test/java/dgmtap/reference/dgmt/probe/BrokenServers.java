package dgmtap.reference.dgmt.probe;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.CreateUser;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.dgmt.wire.ServerMessage.UserCreation;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.reference.host.Link;
import dgmtap.stream.Endpoint;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** For each case, the one way of breaking the reference server that it is there to find. */
final class BrokenServers {
    static final Map<String, Consumer<Tamper>> BY_CASE = new LinkedHashMap<>();

    private static final LobbyCreation CREATED = new LobbyCreation(Answers.Creation.SUCCESS, 99, 0, 1);

    static {
        accounts();
        creation();
        joining();
        games();
        roughness();
    }

    private BrokenServers() {}

    private static void put(String id, Consumer<Tamper> breakage) {
        BY_CASE.put(id, breakage);
    }

    private static <T> void sends(String id, Class<T> kind, Function<T, DgmtMessage> change) {
        put(id, t -> t.sends(kind, (link, message) -> change.apply(message)));
    }

    private static <T extends ServerMessage> void grants(String id, Class<T> kind, ServerMessage success) {
        sends(id, kind, message -> message.isRefusal() ? success : message);
    }

    private static void accounts() {
        sends(
                "hello-success",
                HelloFromServer.class,
                m -> new HelloFromServer(m.answer(), new WireKey.Rsa(BigInteger.TEN, BigInteger.ONE), ""));
        sends("hello-wrong-version", HelloFromServer.class, m -> m.isRefusal() ? null : m);
        put(
                "hello-first",
                t -> t.on(CreateUser.class, link -> t.tell(link, new UserCreation(Answers.Registration.SUCCESS))));
        sends("user-success", UserCreation.class, m -> new UserCreation(Answers.Registration.USERNAME_EXISTS));
        Stream.of("user-exists", "user-invalid-name", "user-invalid-password", "user-invalid-email")
                .forEach(id -> grants(id, UserCreation.class, new UserCreation(Answers.Registration.SUCCESS)));
        sends(
                "login-success",
                LoginReply.class,
                m -> new LoginReply(m.answer(), m.displayName().toLowerCase(Locale.ROOT)));
        sends(
                "login-unicode-name",
                LoginReply.class,
                m -> new LoginReply(m.answer(), m.displayName().replaceAll("[^ -~]", "?")));
        Stream.of("login-unknown-user", "login-bad-password", "survives-undecryptable")
                .forEach(id -> grants(id, LoginReply.class, new LoginReply(Answers.Authentication.SUCCESS, "x")));
        Stream.of("login-retry", "login-too-many-tries")
                .forEach(id ->
                        sends(id, LoginReply.class, m -> new LoginReply(Answers.Authentication.BAD_PASSWORD, "")));
        sends("login-elsewhere", LoginReply.class, m -> new LoginReply(Answers.Authentication.SUCCESS, "x"));
    }

    private static void creation() {
        sends("create-success", LobbyCreation.class, m -> null);
        put("create-with-password", t -> t.gets(CreateLobby.class, (link, m) -> m.withCiphertext(Bytes.EMPTY)));
        Stream.of("create-invalid-password", "create-no-players", "create-before-login", "create-twice")
                .forEach(id -> grants(id, LobbyCreation.class, CREATED));
        put("create-after-bad-password", t -> {
            List<Link> triers = new ArrayList<>();
            t.sends(LoginReply.class, (link, m) -> triers.add(link) ? m : null);
            t.sends(LobbyCreation.class, (link, m) -> triers.contains(link) ? CREATED : m);
        });
        sends("create-unique-id", LobbyCreation.class, m -> new LobbyCreation(m.answer(), 1, 0, m.sessionId()));
        sends(
                "create-session-id",
                LobbyCreation.class,
                m -> new LobbyCreation(m.answer(), m.lobbyId(), 0, m.lobbyId()));
        listed(
                "list-shows-lobby",
                l -> new LobbyListing(l.lobbyId(), l.name(), l.playerCount(), l.maxPlayers(), false, l.creator()));
        listed(
                "list-counts-players",
                l -> new LobbyListing(l.lobbyId(), l.name(), 1, l.maxPlayers(), false, l.creator()));
        put(
                "list-before-login",
                t -> t.on(
                        GetLobbyList.class,
                        link -> t.tell(link, new LobbyList(List.of(new LobbyListing(1, "", 1, 4, false, ""))))));
        put("list-forgets-lobby", t -> {
            List<String> names = new ArrayList<>();
            t.sends(LoginReply.class, (link, m) -> names.add(m.displayName()) ? m : m);
            t.sends(
                    LobbyList.class,
                    (link, m) -> new LobbyList(List.of(new LobbyListing(1, "", 0, 4, false, names.get(0)))));
        });
    }

    private static void listed(String id, UnaryOperator<LobbyListing> change) {
        sends(
                id,
                LobbyList.class,
                m -> new LobbyList(m.lobbies().stream().map(change).toList()));
    }

    private static JoinedLobby joined(JoinedLobby m, int peerId, long sessionId, List<PeerInfo> clients) {
        return new JoinedLobby(
                m.lobbyId(), Answers.Join.SUCCESS, m.name(), m.maxPlayers(), m.creatorId(), peerId, sessionId, clients);
    }

    static void readsShortJoin(Tamper t) {
        t.inbound = (link, bytes) -> {
            boolean hasAddress =
                    Codec.decode(bytes, Channel.SERVER, Revision.LATEST).message() instanceof JoinLobby;
            return hasAddress ? Channel.SERVER.frame(Bytes.fromHex("05")) : bytes;
        };
    }

    private static void joining() {
        put("join-address-field", BrokenServers::readsShortJoin);
        sends("join-success", JoinedLobby.class, m -> joined(m, m.peerId(), 7, m.clients()));
        sends(
                "join-lists-members",
                JoinedLobby.class,
                m -> joined(
                        m,
                        m.peerId(),
                        m.sessionId(),
                        m.clients().stream()
                                .map(info -> info.at(new Endpoint(
                                        info.endpoint().address().reversed(),
                                        info.endpoint().port())))
                                .toList()));
        sends("join-unique-id", JoinedLobby.class, m -> joined(m, 1, m.sessionId(), m.clients()));
        sends(
                "join-with-password",
                JoinedLobby.class,
                m -> JoinedLobby.refusal(m.lobbyId(), Answers.Join.WRONG_PASSWORD));
        Stream.of("join-wrong-password", "join-full", "join-unknown-lobby", "join-before-login", "join-twice")
                .forEach(id -> sends(id, JoinedLobby.class, m -> joined(m, m.peerId(), m.sessionId(), m.clients())));
        sends(
                "kick-notices",
                UpdateClientStatus.class,
                m -> m.joiner() == null
                        ? new UpdateClientStatus(m.lobbyId(), Answers.Status.LEFT, m.peerId(), null)
                        : m);
        put(
                "kick-only-creator",
                t -> t.on(
                        KickUserFromLobby.class,
                        link -> t.tellAll(new UpdateClientStatus(1, Answers.Status.KICKED, 2, null))));
        sends("notice-join", UpdateClientStatus.class, m -> m.peerId() == 2 ? null : m);
        put(
                "notice-only-members",
                t -> t.sends(UpdateClientStatus.class, (link, m) -> {
                    t.tellAll(m);
                    return null;
                }));
        Stream.of("notice-disconnect", "leave-notices")
                .forEach(id -> sends(id, UpdateClientStatus.class, m -> m.joiner() == null ? null : m));
        put(
                "leave-unique-id",
                t -> t.sends(JoinedLobby.class, (link, m) -> {
                    // Right for as long as nobody has left.
                    return joined(m, m.clients().size(), m.sessionId(), m.clients());
                }));
        put("leave-and-load-anew", t -> {
            List<Link> loaded = new ArrayList<>();
            t.gets(LoadedGame.class, (link, m) -> {
                if (loaded.add(link) && loaded.size() == 4) {
                    t.tell(link, new BeginGame());
                }
                return m;
            });
        });
        put(
                "leave-and-return",
                t -> t.on(
                        LeaveLobby.class, link -> t.tellAll(new UpdateClientStatus(1, Answers.Status.LEFT, 1, null))));
    }

    private static void games() {
        sends("start-answer", GameStarting.class, m -> null);
        sends("start-loads-all", LoadGame.class, m -> null);
        put(
                "start-only-creator",
                t -> t.on(StartGame.class, link -> t.tellAll(new LoadGame(List.of(Piece.I), List.of()))));
        grants("start-outside-lobby", GameStarting.class, new GameStarting(0));
        put(
                "load-same-pieces",
                t -> t.sends(
                        LoadGame.class,
                        (link, m) -> new LoadGame(List.of(Piece.values()[t.links.indexOf(link) % 7]), List.of())));
        sends("begin-all", BeginGame.class, m -> null);
        Stream.of("begin-waits", "begin-needs-success")
                .forEach(id -> put(id, t -> t.on(LoadedGame.class, link -> t.tellAll(new BeginGame()))));
        sends(
                "pieces-at-offset",
                NewPieces.class,
                m -> new NewPieces(0, m.pieces().subList(0, 5)));
        put(
                "pieces-same-for-all",
                t -> t.sends(
                        NewPieces.class,
                        (link, m) -> new NewPieces(m.offset(), List.of(Piece.values()[t.links.indexOf(link) % 7]))));
        put("end-accepted", t -> t.on(GameEnd.class, Link::close));
        put(
                "session-well-formed",
                t -> t.outbound =
                        (link, bytes) -> bytes.u8(6) == 0x84 ? Channel.SERVER.frame(bytes.slice(6, 9)) : bytes);
    }

    private static void roughness() {
        put("frame-split", t -> t.inbound = (link, bytes) -> bytes.size() == 1 ? Bytes.EMPTY : bytes);
        put("frame-joined", t -> t.inbound = (link, bytes) -> bytes.first(bytes.u16(4)));
        put("frame-unfinished", t -> t.crashOn(".{18}"));
        put("keep-alive-accepted", t -> t.on(KeepAlive.class, Link::close));
        put("keep-alive-holds", t -> t.on(KeepAlive.class, link -> {}));
        put("keep-alive-demanded", t -> t.slowness = 2);
        put("survives-out-of-state", t -> t.on(LeaveLobby.class, link -> t.crash()));
        put("survives-unknown-type", t -> t.crashOn(".{12}6d.*"));
        put("survives-malformed", t -> t.crashOn(".{12}05.*"));
        put("survives-short-size", t -> t.crashOn(".{8}0002"));
        put("survives-wrong-magic", t -> t.crashOn("47.*"));
    }
}
