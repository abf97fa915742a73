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
import dgmtap.reference.dgmt.peer.context.PeerFault;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.reference.dgmt.server.Puppet;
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
    ServerFixture bed = ServerFixture.withServer(false);
    boolean compatible;
    long session;
    /** The pieces of LOAD_GAME, once Bob has begun against Alice. */
    List<Piece> firstPieces;

    String lobbyPassword;
    PeerFault misbehaviour;
    PeerSettings.Topology topology = PeerSettings.Topology.MESH;

    Peer start(String name, int playerCount, long rounds) {
        return start(bed.newHost(), name, playerCount, rounds);
    }

    Peer start(Host host, String name, int playerCount, long rounds) {
        List<String> log = logs.computeIfAbsent(name, any -> new ArrayList<>());
        PeerSettings settings = new PeerSettings(
                ServerFixture.SERVER,
                null,
                PeerSettings.account(name, BotPlan.DEFAULT_PASSWORD),
                new PeerSettings.LobbyPlan("den", playerCount, lobbyPassword, Set.of()),
                new PeerSettings.PlayStyle(rounds, PenaltyRule.NONE, topology, misbehaviour),
                null,
                compatible);
        Peer peer = new Peer(
                host,
                settings,
                new SeededRandom(logs.size()),
                new BotObserver(log::add, failure -> endings.put(name, failure)));
        peer.start();
        bed.network.runFor(Duration.ofMillis(100));
        return peer;
    }

    void run(int seconds) {
        bed.network.runFor(Duration.ofSeconds(seconds));
    }

    List<String> findings() {
        return bed.finish().findings().stream()
                .map(group -> group.first().code() + ": " + group.first().message())
                .toList();
    }

    /** Alice's peer has created lobby 1, and listens on her second free port. */
    Puppet dialAlice(Host host) {
        return new Puppet(bed, host, Channel.PEER, Revision.LATEST).dial(Endpoint.parse("10.0.0.1:49153"));
    }

    PeerMessage.Signed acknowledgement(Puppet link, List<DgmtMessage> heard) {
        return link.key.sign(
                new ConnectionAcknowledged(((ConnectionAccepted) heard.get(0)).handshake(), Bytes.EMPTY),
                new SeededRandom(1));
    }

    Puppet beginAgainstAlice() {
        return beginAgainstAlice(100);
    }

    Puppet beginAgainstAlice(long rounds) {
        start("alice", 2, rounds);
        Puppet bob = bed.user("bob", Revision.LATEST);
        bob.link.sendKeepAlives(true);
        session = bob.join(1, "").sessionId();
        Puppet link = dialAlice(bob.host);
        link.say(acknowledgement(link, link.say(new ConnectionRequest(new Handshake(1, 1, 0, 77, 0)))));
        run(1);
        firstPieces = ((LoadGame) bob.heard().get(0)).pieces();
        bob.say(new LoadedGame(Answers.Load.SUCCESS, List.of()));
        return link;
    }

    /** Joins the two peers that were started as peer 2, and returns its links to them. */
    List<Puppet> beginAsThird() {
        run(1);
        Puppet carol = bed.user("carol", Revision.LATEST);
        session = carol.join(1, "").sessionId();
        List<Puppet> links = new ArrayList<>();
        for (int id = 0; id < 2; id++) {
            Puppet link = new Puppet(bed, carol.host, Channel.PEER, Revision.LATEST)
                    .dial(Endpoint.parse("10.0.0." + (id + 1) + ":49153"));
            link.say(acknowledgement(link, link.say(new ConnectionRequest(new Handshake(1, 2, id, 77, 0)))));
            links.add(link);
        }
        run(1);
        carol.say(new LoadedGame(Answers.Load.SUCCESS, List.of()));
        return links;
    }

    void sendRound(Puppet link, long number, List<RoundHash> hashes) {
        Round round = new Round(session, number, List.of(), hashes, Bytes.EMPTY);
        link.link.send(link.key.sign(round, new SeededRandom(number)), Revision.LATEST);
    }

    List<Integer> ranksReportedBy(String name) {
        return bed.store.reports().stream()
                .filter(report -> report.reporter().equals(name))
                .flatMap(report -> report.results().values().stream())
                .map(PlayerResult::rank)
                .toList();
    }
}
