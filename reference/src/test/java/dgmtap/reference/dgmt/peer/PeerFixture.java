package dgmtap.reference.dgmt.peer;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAcknowledged;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.random.SeededRandom;
import dgmtap.reference.BotObserver;
import dgmtap.reference.BotPlan;
import dgmtap.reference.dgmt.peer.bot.BotPlayer;
import dgmtap.reference.dgmt.peer.context.PeerFault;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.reference.dgmt.server.ScriptedParty;
import dgmtap.reference.dgmt.server.ServerFixture;
import dgmtap.reference.host.Host;
import dgmtap.stream.Endpoint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Starts peers on a virtual network, keeps what they log, and plays against them with scripted opponents. */
abstract class PeerFixture {
    final Map<String, List<String>> logs = new HashMap<>();
    final Map<String, Optional<String>> endings = new HashMap<>();
    ServerFixture fixture = ServerFixture.withServer(false);
    boolean compatible;
    long session;
    /** The pieces of LOAD_GAME, once Bob has begun against Alice. */
    List<Piece> firstPieces;

    String lobbyPassword;
    PeerFault fault;
    PeerSettings.Topology topology = PeerSettings.Topology.MESH;

    private final CachedKeys keys = new CachedKeys();

    Peer start(String name, int playerCount, long rounds) {
        return start(fixture.newHost(), name, playerCount, rounds);
    }

    Peer start(Host host, String name, int playerCount, long rounds) {
        List<String> log = logs.computeIfAbsent(name, any -> new ArrayList<>());
        PeerSettings settings = new PeerSettings(
                ServerFixture.SERVER,
                null,
                PeerSettings.account(name, BotPlan.DEFAULT_PASSWORD),
                new PeerSettings.LobbyPlan("den", playerCount, lobbyPassword, Set.of()),
                new PeerSettings.PlayStyle(rounds, PenaltyRule.NONE, topology, fault),
                null,
                compatible);
        Peer peer = new Peer(
                host,
                settings,
                new SeededRandom(logs.size()),
                new BotObserver(log::add, failure -> endings.put(name, failure)),
                new BotPlayer(),
                keys);
        peer.start();
        fixture.network.runFor(Duration.ofMillis(100));
        return peer;
    }

    void run(int seconds) {
        fixture.network.runFor(Duration.ofSeconds(seconds));
    }

    List<String> findings() {
        return fixture.analyse().findings().stream()
                .map(group -> group.first().code() + ": " + group.first().message())
                .toList();
    }

    /** Opens a peer link to Alice, who must be the first peer that was started. */
    ScriptedParty connectToAlice(Host host) {
        return new ScriptedParty(fixture, host, Channel.PEER, Revision.LATEST)
                .connect(Endpoint.parse("10.0.0.1:49153"));
    }

    PeerMessage.Signed acknowledgement(ScriptedParty link, List<DgmtMessage> received) {
        return link.key.sign(
                new ConnectionAcknowledged(((ConnectionAccepted) received.get(0)).handshake(), Bytes.EMPTY),
                new SeededRandom(1));
    }

    ScriptedParty beginAgainstAlice() {
        return beginAgainstAlice(100);
    }

    /** Starts Alice, joins her lobby as a scripted Bob, and loads the game. Returns Bob's link to her. */
    ScriptedParty beginAgainstAlice(long rounds) {
        start("alice", 2, rounds);
        ScriptedParty bob = fixture.user("bob", Revision.LATEST);
        bob.link.sendKeepAlives(true);
        session = bob.join(1, "").sessionId();
        ScriptedParty link = connectToAlice(bob.host);
        link.exchange(acknowledgement(link, link.exchange(new ConnectionRequest(new Handshake(1, 1, 0, 77, 0)))));
        run(1);
        firstPieces = ((LoadGame) bob.takeReceived().get(0)).pieces();
        bob.exchange(new LoadedGame(Answers.Load.SUCCESS, List.of()));
        return link;
    }

    /** Joins the two peers that were started as peer 2, and returns its links to them. */
    List<ScriptedParty> beginAsThird() {
        run(1);
        ScriptedParty carol = fixture.user("carol", Revision.LATEST);
        session = carol.join(1, "").sessionId();
        List<ScriptedParty> links = new ArrayList<>();
        for (int id = 0; id < 2; id++) {
            ScriptedParty link = new ScriptedParty(fixture, carol.host, Channel.PEER, Revision.LATEST)
                    .connect(Endpoint.parse("10.0.0." + (id + 1) + ":49153"));
            link.exchange(acknowledgement(link, link.exchange(new ConnectionRequest(new Handshake(1, 2, id, 77, 0)))));
            links.add(link);
        }
        run(1);
        carol.exchange(new LoadedGame(Answers.Load.SUCCESS, List.of()));
        return links;
    }

    void sendRound(ScriptedParty link, long number, List<RoundHash> hashes) {
        Round round = new Round(session, number, List.of(), hashes, Bytes.EMPTY);
        link.link.send(link.key.sign(round, new SeededRandom(number)), Revision.LATEST);
    }

    List<Integer> ranksReportedBy(String name) {
        return fixture.store.reports().stream()
                .filter(report -> report.reporter().equals(name))
                .flatMap(report -> report.results().values().stream())
                .map(PlayerResult::rank)
                .toList();
    }
}
