package dgmtap.reference.dgmt.probe.server.cases;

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
import dgmtap.reference.dgmt.probe.TamperingHost;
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

/** For each server case, a way to break the reference server that the case must find. */
public final class BrokenServers {
    private static final Map<String, Consumer<TamperingHost>> FAULT_BY_CASE = new LinkedHashMap<>();

    private static final LobbyCreation CREATED = new LobbyCreation(Answers.Creation.SUCCESS, 99, 0, 1);

    static {
        addAccountFaults();
        addLobbyFaults();
        addMembershipFaults();
        addGameFaults();
        addFramingAndCrashFaults();
    }

    private BrokenServers() {}

    /** Gives the server that will run on the host the fault that a case is meant to find. */
    public static void breakFor(String caseId, TamperingHost host) {
        FAULT_BY_CASE.get(caseId).accept(host);
    }

    private static void put(String id, Consumer<TamperingHost> fault) {
        FAULT_BY_CASE.put(id, fault);
    }

    private static <T> void replacesSent(String id, Class<T> kind, Function<T, DgmtMessage> change) {
        put(id, host -> host.changeSent(kind, (link, message) -> change.apply(message)));
    }

    private static <T extends ServerMessage> void grantsInsteadOfRefusing(
            String id, Class<T> kind, ServerMessage success) {
        replacesSent(id, kind, message -> message.isRefusal() ? success : message);
    }

    private static void addAccountFaults() {
        replacesSent(
                "hello-success",
                HelloFromServer.class,
                m -> new HelloFromServer(m.answer(), new WireKey.Rsa(BigInteger.TEN, BigInteger.ONE), ""));
        replacesSent("hello-wrong-version", HelloFromServer.class, m -> m.isRefusal() ? null : m);
        put(
                "hello-first",
                host -> host.intercept(
                        CreateUser.class, link -> host.send(link, new UserCreation(Answers.Registration.SUCCESS))));
        replacesSent("user-success", UserCreation.class, m -> new UserCreation(Answers.Registration.USERNAME_EXISTS));
        Stream.of("user-exists", "user-invalid-name", "user-invalid-password", "user-invalid-email")
                .forEach(id -> grantsInsteadOfRefusing(
                        id, UserCreation.class, new UserCreation(Answers.Registration.SUCCESS)));
        replacesSent(
                "login-success",
                LoginReply.class,
                m -> new LoginReply(m.answer(), m.displayName().toLowerCase(Locale.ROOT)));
        replacesSent(
                "login-unicode-name",
                LoginReply.class,
                m -> new LoginReply(m.answer(), m.displayName().replaceAll("[^ -~]", "?")));
        Stream.of("login-unknown-user", "login-bad-password", "survives-undecryptable")
                .forEach(id -> grantsInsteadOfRefusing(
                        id, LoginReply.class, new LoginReply(Answers.Authentication.SUCCESS, "x")));
        Stream.of("login-retry", "login-too-many-tries")
                .forEach(id -> replacesSent(
                        id, LoginReply.class, m -> new LoginReply(Answers.Authentication.BAD_PASSWORD, "")));
        replacesSent("login-elsewhere", LoginReply.class, m -> new LoginReply(Answers.Authentication.SUCCESS, "x"));
    }

    private static void addLobbyFaults() {
        replacesSent("create-success", LobbyCreation.class, m -> null);
        put(
                "create-with-password",
                host -> host.changeReceived(CreateLobby.class, (link, m) -> m.withCiphertext(Bytes.EMPTY)));
        Stream.of("create-invalid-password", "create-no-players", "create-before-login", "create-twice")
                .forEach(id -> grantsInsteadOfRefusing(id, LobbyCreation.class, CREATED));
        put("create-after-bad-password", host -> {
            List<Link> triedLogin = new ArrayList<>();
            host.changeSent(LoginReply.class, (link, m) -> triedLogin.add(link) ? m : null);
            host.changeSent(LobbyCreation.class, (link, m) -> triedLogin.contains(link) ? CREATED : m);
        });
        replacesSent("create-unique-id", LobbyCreation.class, m -> new LobbyCreation(m.answer(), 1, 0, m.sessionId()));
        replacesSent(
                "create-session-id",
                LobbyCreation.class,
                m -> new LobbyCreation(m.answer(), m.lobbyId(), 0, m.lobbyId()));
        changesListings(
                "list-shows-lobby",
                l -> new LobbyListing(l.lobbyId(), l.name(), l.playerCount(), l.maxPlayers(), false, l.creator()));
        changesListings(
                "list-counts-players",
                l -> new LobbyListing(l.lobbyId(), l.name(), 1, l.maxPlayers(), false, l.creator()));
        put(
                "list-before-login",
                host -> host.intercept(
                        GetLobbyList.class,
                        link -> host.send(link, new LobbyList(List.of(new LobbyListing(1, "", 1, 4, false, ""))))));
        put("list-forgets-lobby", host -> {
            List<String> names = new ArrayList<>();
            host.changeSent(LoginReply.class, (link, m) -> {
                names.add(m.displayName());
                return m;
            });
            host.changeSent(
                    LobbyList.class,
                    (link, m) -> new LobbyList(List.of(new LobbyListing(1, "", 0, 4, false, names.get(0)))));
        });
    }

    private static void changesListings(String id, UnaryOperator<LobbyListing> change) {
        replacesSent(
                id,
                LobbyList.class,
                m -> new LobbyList(m.lobbies().stream().map(change).toList()));
    }

    private static JoinedLobby acceptedJoin(JoinedLobby m, int peerId, long sessionId, List<PeerInfo> clients) {
        return new JoinedLobby(
                m.lobbyId(), Answers.Join.SUCCESS, m.name(), m.maxPlayers(), m.creatorId(), peerId, sessionId, clients);
    }

    /** Makes a JOIN_LOBBY with an address field look malformed to the server. */
    private static void readsShortJoin(TamperingHost host) {
        host.inbound = (link, bytes) -> {
            boolean hasAddress =
                    Codec.decode(bytes, Channel.SERVER, Revision.LATEST).message() instanceof JoinLobby;
            return hasAddress ? Channel.SERVER.frame(Bytes.fromHex("05")) : bytes;
        };
    }

    private static void addMembershipFaults() {
        put("join-address-field", BrokenServers::readsShortJoin);
        replacesSent("join-success", JoinedLobby.class, m -> acceptedJoin(m, m.peerId(), 7, m.clients()));
        replacesSent(
                "join-lists-members",
                JoinedLobby.class,
                m -> acceptedJoin(
                        m,
                        m.peerId(),
                        m.sessionId(),
                        m.clients().stream()
                                .map(info -> info.at(new Endpoint(
                                        info.endpoint().address().reversed(),
                                        info.endpoint().port())))
                                .toList()));
        replacesSent("join-unique-id", JoinedLobby.class, m -> acceptedJoin(m, 1, m.sessionId(), m.clients()));
        replacesSent(
                "join-with-password",
                JoinedLobby.class,
                m -> JoinedLobby.refusal(m.lobbyId(), Answers.Join.WRONG_PASSWORD));
        Stream.of("join-wrong-password", "join-full", "join-unknown-lobby", "join-before-login", "join-twice")
                .forEach(id -> replacesSent(
                        id, JoinedLobby.class, m -> acceptedJoin(m, m.peerId(), m.sessionId(), m.clients())));
        replacesSent(
                "kick-notices",
                UpdateClientStatus.class,
                m -> m.joiner() == null
                        ? new UpdateClientStatus(m.lobbyId(), Answers.Status.LEFT, m.peerId(), null)
                        : m);
        put(
                "kick-only-creator",
                host -> host.intercept(
                        KickUserFromLobby.class,
                        link -> host.sendToAll(new UpdateClientStatus(1, Answers.Status.KICKED, 2, null))));
        replacesSent("notice-join", UpdateClientStatus.class, m -> m.peerId() == 2 ? null : m);
        put(
                "notice-only-members",
                host -> host.changeSent(UpdateClientStatus.class, (link, m) -> {
                    host.sendToAll(m);
                    return null;
                }));
        Stream.of("notice-disconnect", "leave-notices")
                .forEach(id -> replacesSent(id, UpdateClientStatus.class, m -> m.joiner() == null ? null : m));
        put(
                "leave-unique-id",
                host -> host.changeSent(JoinedLobby.class, (link, m) -> {
                    // The number of members is a free peer ID only as long as nobody has left.
                    return acceptedJoin(m, m.clients().size(), m.sessionId(), m.clients());
                }));
        put("leave-and-load-anew", host -> {
            List<Link> loaded = new ArrayList<>();
            host.changeReceived(LoadedGame.class, (link, m) -> {
                if (loaded.add(link) && loaded.size() == 4) {
                    host.send(link, new BeginGame());
                }
                return m;
            });
        });
        put(
                "leave-and-return",
                host -> host.intercept(
                        LeaveLobby.class,
                        link -> host.sendToAll(new UpdateClientStatus(1, Answers.Status.LEFT, 1, null))));
    }

    private static void addGameFaults() {
        replacesSent("start-answer", GameStarting.class, m -> null);
        replacesSent("start-loads-all", LoadGame.class, m -> null);
        put(
                "start-only-creator",
                host -> host.intercept(
                        StartGame.class, link -> host.sendToAll(new LoadGame(List.of(Piece.I), List.of()))));
        grantsInsteadOfRefusing("start-outside-lobby", GameStarting.class, new GameStarting(0));
        put(
                "load-same-pieces",
                host -> host.changeSent(
                        LoadGame.class,
                        (link, m) -> new LoadGame(List.of(Piece.values()[host.links.indexOf(link) % 7]), List.of())));
        replacesSent("begin-all", BeginGame.class, m -> null);
        Stream.of("begin-waits", "begin-needs-success")
                .forEach(id ->
                        put(id, host -> host.intercept(LoadedGame.class, link -> host.sendToAll(new BeginGame()))));
        replacesSent(
                "pieces-at-offset",
                NewPieces.class,
                m -> new NewPieces(0, m.pieces().subList(0, 5)));
        put(
                "pieces-same-for-all",
                host -> host.changeSent(
                        NewPieces.class,
                        (link, m) -> new NewPieces(m.offset(), List.of(Piece.values()[host.links.indexOf(link) % 7]))));
        put("end-accepted", host -> host.intercept(GameEnd.class, Link::close));
        put(
                "session-well-formed",
                host -> host.outbound =
                        (link, bytes) -> bytes.u8(6) == 0x84 ? Channel.SERVER.frame(bytes.slice(6, 9)) : bytes);
    }

    private static void addFramingAndCrashFaults() {
        put("frame-split", host -> host.inbound = (link, bytes) -> bytes.size() == 1 ? Bytes.EMPTY : bytes);
        put("frame-joined", host -> host.inbound = (link, bytes) -> bytes.first(bytes.u16(4)));
        put("frame-unfinished", host -> host.crashOn(".{18}"));
        put("keep-alive-accepted", host -> host.intercept(KeepAlive.class, Link::close));
        put("keep-alive-holds", host -> host.intercept(KeepAlive.class, link -> {}));
        put("keep-alive-demanded", host -> host.slowdown = 2);
        put("survives-out-of-state", host -> host.intercept(LeaveLobby.class, link -> host.crash()));
        put("survives-unknown-type", host -> host.crashOn(".{12}6d.*"));
        put("survives-malformed", host -> host.crashOn(".{12}05.*"));
        put("survives-short-size", host -> host.crashOn(".{8}0002"));
        put("survives-wrong-magic", host -> host.crashOn("47.*"));
    }
}
