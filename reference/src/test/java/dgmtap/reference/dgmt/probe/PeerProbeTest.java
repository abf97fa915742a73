package dgmtap.reference.dgmt.probe;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAcknowledged;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.PeerMessage.MessageFrom;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.probe.CaseLabel;
import dgmtap.probe.CaseResult;
import dgmtap.probe.Outcome;
import dgmtap.random.SeededRandom;
import dgmtap.reference.BotObserver;
import dgmtap.reference.BotPlan;
import dgmtap.reference.dgmt.peer.Peer;
import dgmtap.reference.dgmt.peer.context.PeerFault;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.reference.host.Link;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PeerProbeTest {
    private static final Map<String, Consumer<PeerProbeTest>> BREAKAGES = new HashMap<>();

    private final Proving proving = new Proving("192.0.2.1", "10.0.0.1");
    private final Tamper peer = proving.subject;
    private final List<String> instructions = new ArrayList<>();
    private int roundCount;
    private PeerFault misbehaviour;

    static {
        BREAKAGES.put(
                "client-hello",
                t -> t.peer.sends(
                        HelloFromClient.class,
                        (link, m) -> new HelloFromClient(m.version().reversed())));
        BREAKAGES.put(
                "client-joins",
                t -> t.peer.sends(
                        JoinLobby.class,
                        (link, m) -> new JoinLobby(
                                m.lobbyId(),
                                "",
                                m.address(),
                                m.port(),
                                new WireKey.Dsa(BigInteger.TEN, BigInteger.TWO, BigInteger.TWO, BigInteger.TWO))));
        BREAKAGES.put("handshake-on-joining", t -> t.misbehaviour = PeerFault.WRONG_CHALLENGE);
        BREAKAGES.put(
                "handshake-with-newcomer",
                t -> t.peer.sends(
                        ConnectionAccepted.class,
                        (link, m) -> m.withSignature(m.signature().reversed())));
        BREAKAGES.put("accepts-early-dial", t -> t.peer.onPause = Link::close);
        BREAKAGES.put(
                "rejects-wrong-lobby",
                t -> t.peer.gets(
                        ConnectionRequest.class,
                        (link, m) -> new ConnectionRequest(new Handshake(
                                1, m.handshake().initiatorId(), m.handshake().listenerId(), 0, 0))));
        Stream.of("rejects-forged-handshake", "rejects-wrong-challenge")
                .forEach(id -> BREAKAGES.put(id, t -> t.peer.closesLinks = false));
        BREAKAGES.put("accepts-keep-alive", t -> t.peer.on(KeepAlive.class, Link::close));
        BREAKAGES.put("plays", t -> t.peer.sends(Round.class, (link, m) -> null));
        BREAKAGES.put("accepts-hashes", PeerProbeTest::misreadHashes);
        BREAKAGES.put("accepts-relayed", t -> t.peer.on(MessageFrom.class, link -> {}));
        Stream.of("rejects-bad-signature", "rejects-old-session")
                .forEach(id -> BREAKAGES.put(id, PeerProbeTest::takeEveryRound));
        BREAKAGES.put("sent-signatures", t -> t.misbehaviour = PeerFault.SIGN_TYPE_BYTE);
        BREAKAGES.put("sent-rounds", t -> t.peer.slowness = 1.6);
        BREAKAGES.put("sent-hashes", t -> t.misbehaviour = PeerFault.WRONG_HASH);
        BREAKAGES.put("sent-moves", t -> t.misbehaviour = PeerFault.ILLEGAL_MOVE);
        BREAKAGES.put(
                "sent-messages",
                t -> t.peer.outbound =
                        (link, bytes) -> bytes.u8(6) == 4 ? Channel.SERVER.frame(Bytes.fromHex("0400")) : bytes);
    }

    private void listNoHashes() {
        peer.sends(Round.class, (link, m) -> new Round(m.sessionId(), m.number(), m.moves(), List.of(), m.signature()));
    }

    private void misreadHashes() {
        listNoHashes();
        peer.gets(Round.class, (link, round) -> {
            if (!round.hashes().isEmpty()) {
                link.close();
            }
            return round;
        });
    }

    private Map<String, Outcome> unpassed() {
        return proving.results.stream()
                .filter(result -> result.outcome() != Outcome.PASSED)
                .collect(Collectors.toMap(result -> result.label().id(), CaseResult::outcome));
    }

    /** It lists the hash of whatever came last on each link. */
    private void takeEveryRound() {
        Map<Link, RoundHash> latest = new HashMap<>();
        peer.gets(Round.class, (link, round) -> {
            Bytes frame = Codec.encode(round, Channel.PEER, Revision.LATEST);
            latest.put(
                    link,
                    new RoundHash(
                            0,
                            Codec.decode(frame, Channel.PEER, Revision.LATEST)
                                    .signedBytes()
                                    .sha1()));
            return round;
        });
        peer.sends(
                Round.class,
                (link, m) ->
                        new Round(m.sessionId(), m.number(), m.moves(), List.copyOf(latest.values()), m.signature()));
    }

    private void probe(Revision revision, String pattern) throws IOException {
        PeerSettings settings = new PeerSettings(
                Proving.SERVER,
                null,
                PeerSettings.account("me", BotPlan.DEFAULT_PASSWORD),
                new PeerSettings.LobbyPlan("probe", 0, null, Set.of()),
                new PeerSettings.PlayStyle(roundCount, PenaltyRule.NONE, PeerSettings.Topology.MESH, misbehaviour),
                revision,
                false);
        try (PeerProbe probe =
                new PeerProbe(proving.setting(pattern), false, Duration.ofSeconds(20), instructions::add)) {
            probe.listen(Proving.SERVER);
            new Peer(peer, settings, new SeededRandom(6), new BotObserver(line -> {}, failure -> {})).start();
            probe.run();
        }
    }

    static Stream<String> ids() {
        return PeerProbe.labels().stream().map(CaseLabel::id);
    }

    @ParameterizedTest
    @EnumSource
    void theReferencePassesEveryCase(Revision revision) throws IOException {
        probe(revision, ".*");

        assertThat(proving.complaints()).isEmpty();
        assertThat(proving.results).hasSize(revision.isLegacy() ? 15 : 19);
        assertThat(instructions).contains("Create a user, log in, and join the lobby named probe.");
    }

    @ParameterizedTest
    @MethodSource("ids")
    void eachCaseFindsItsFault(String id) throws IOException {
        BREAKAGES.get(id).accept(this);
        probe(Revision.LATEST, id);

        assertThat(proving.results)
                .extracting(CaseResult::outcome)
                .as("%s", proving.complaints())
                .singleElement()
                .isIn(Outcome.FAILED, Outcome.WARNING);
    }

    @Test
    void aClientThatDiesIsPutDownToItsCaseAndTheRestAreNotRun() throws IOException {
        peer.on(KeepAlive.class, link -> peer.crash());
        probe(Revision.LATEST, "client-joins|accepts-keep-alive|plays|sent-moves");

        assertThat(proving.results)
                .extracting(CaseResult::outcome)
                .containsExactly(Outcome.PASSED, Outcome.CRASHED, Outcome.NOT_RUN, Outcome.NOT_RUN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"accepts-keep-alive", "accepts-early-dial"})
    void aClientThatHangsWithItsSocketsOpenHasCrashed(String id) throws IOException {
        if (id.equals("accepts-keep-alive")) {
            peer.on(KeepAlive.class, link -> peer.hang());
        } else {
            peer.onPause = link -> peer.hang();
        }
        probe(Revision.LATEST, ".*");

        assertThat(unpassed()).containsEntry(id, Outcome.CRASHED).containsEntry("plays", Outcome.NOT_RUN);
        assertThat(unpassed().values())
                .containsOnlyOnce(Outcome.CRASHED)
                .containsOnly(Outcome.CRASHED, Outcome.NOT_RUN);
    }

    @Test
    void noMemberWithALinkLeavesBeforeTheEnd() throws IOException {
        Map<Integer, Link> links = new HashMap<>();
        Set<Integer> linked = new HashSet<>();
        peer.gets(ConnectionRequest.class, (link, m) -> {
            links.put(m.handshake().initiatorId(), link);
            return m;
        });
        peer.onClose = link -> linked.removeIf(id -> links.get(id) == link);
        peer.gets(ConnectionAcknowledged.class, (link, m) -> {
            linked.add(m.handshake().initiatorId());
            return m;
        });
        peer.gets(UpdateClientStatus.class, (link, m) -> {
            if (m.joiner() == null && linked.contains(m.peerId())) {
                peer.crash();
            }
            return m;
        });
        probe(Revision.LATEST, ".*");

        assertThat(proving.complaints()).isEmpty();
    }

    @Test
    void aClientThatIgnoresFaultyHandshakesStillPlays() throws IOException {
        peer.closesLinks = false;
        probe(Revision.LATEST, "rejects-(wrong|forged).*|plays|sent-moves");

        assertThat(unpassed())
                .containsOnlyKeys("rejects-wrong-lobby", "rejects-forged-handshake", "rejects-wrong-challenge");
    }

    @Test
    void aClientThatRemembersAFaultyHandshakeByPeerIdStillPlays() throws IOException {
        peer.closesLinks = false;
        Set<Integer> unfinished = new HashSet<>();
        Set<Long> challenges = new HashSet<>();
        peer.sends(ConnectionAccepted.class, (link, m) -> {
            unfinished.add(m.handshake().initiatorId());
            challenges.add(m.handshake().listenerChallenge());
            return m;
        });
        peer.gets(ConnectionAcknowledged.class, (link, m) -> {
            if (challenges.contains(m.handshake().listenerChallenge())) {
                unfinished.remove(m.handshake().initiatorId());
            }
            return m;
        });
        peer.sends(
                LoadedGame.class,
                (link, m) -> unfinished.isEmpty()
                        ? m
                        : new LoadedGame(Answers.Load.PEERS_UNREACHABLE, List.copyOf(unfinished)));
        probe(Revision.LATEST, "handshake-.*|accepts-(keep|early).*|rejects-(wrong|forged).*|plays");

        assertThat(unpassed())
                .containsOnlyKeys("rejects-wrong-lobby", "rejects-forged-handshake", "rejects-wrong-challenge");
    }

    @Test
    void aClientMayTakeMostOfAMinuteToLoad() throws IOException {
        peer.sends(LoadedGame.class, (link, m) -> {
            peer.after(Duration.ofSeconds(58), () -> link.send(Codec.encode(m, Channel.SERVER, Revision.LATEST)));
            return null;
        });
        probe(Revision.LATEST, "handshake-.*|rejects-wrong-.*|plays");

        assertThat(proving.complaints()).isEmpty();
    }

    @Test
    void aDeathByALeaveIsSaidToBeThat() throws IOException {
        peer.gets(UpdateClientStatus.class, (link, m) -> {
            if (m.joiner() == null) {
                peer.crash();
            }
            return m;
        });
        probe(Revision.LATEST, "rejects-wrong-lobby");

        assertThat(proving.complaints()).singleElement().asString().contains("CRASHED", "when a member leaves");
    }

    @ParameterizedTest
    @ValueSource(strings = {"05", "06"})
    void aClientThatIsDroppedOrLeavesDuringATrickHasNotCrashed(String malformedJoinOrLeave) throws IOException {
        peer.on(MessageFrom.class, link -> {
            peer.links.get(0).send(Channel.SERVER.frame(Bytes.fromHex(malformedJoinOrLeave)));
            peer.after(Duration.ofMillis(50), peer::crash);
        });
        probe(Revision.LATEST, "accepts-relayed");

        assertThat(proving.results).extracting(CaseResult::outcome).containsExactly(Outcome.NOT_RUN);
    }

    @Test
    void aClientThatDiesOfARelayIsJudgedOnTheRestOfItsGame() throws IOException {
        peer.on(MessageFrom.class, link -> peer.crash());
        probe(Revision.LATEST, ".*");

        assertThat(unpassed()).isEqualTo(Map.of("accepts-relayed", Outcome.CRASHED));
    }

    @Test
    void aTrickIsLeftOutWithItsCase() throws IOException {
        List<Link> relays = new ArrayList<>();
        peer.on(MessageFrom.class, relays::add);
        probe(Revision.LATEST, "plays|sent-rounds");

        assertThat(proving.complaints()).isEmpty();
        assertThat(relays).isEmpty();
    }

    @Test
    void aClientThatMisreadsHashesStillPlays() throws IOException {
        misreadHashes();
        probe(Revision.LATEST, "plays|accepts-hashes|sent-(rounds|moves)");

        assertThat(unpassed()).isEqualTo(Map.of("accepts-hashes", Outcome.WARNING));
    }

    @Test
    void aClientThatTheServerDropsHasNotCrashed() throws IOException {
        peer.gets(UpdateClientStatus.class, (link, m) -> {
            link.send(Channel.SERVER.frame(Bytes.fromHex("05")));
            return m;
        });
        probe(Revision.LATEST, "handshake-with-newcomer|plays|sent-messages");

        assertThat(proving.results)
                .extracting(CaseResult::outcome)
                .containsExactly(Outcome.NOT_RUN, Outcome.NOT_RUN, Outcome.FAILED);
        assertThat(proving.complaints()).allMatch(each -> each.contains("its JOIN_LOBBY is malformed"));
    }

    @Test
    void theLobbyIsInTheFirstListThatTheClientGets() throws IOException {
        List<LobbyList> lists = new ArrayList<>();
        peer.gets(LobbyList.class, (link, list) -> lists.add(list) ? list : null);
        probe(Revision.LATEST, "client-.*");

        assertThat(lists)
                .singleElement()
                .satisfies(list -> assertThat(list.lobbies()).hasSize(1));
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 20, 40, 50, 60, 70})
    void aClientMayEndItsGameEarly(int rounds) throws IOException {
        roundCount = rounds;
        probe(Revision.LATEST, "accepts-(hashes|relayed)|rejects-(bad-signature|old-session)|sent-rounds");

        assertThat(proving.results)
                .extracting(CaseResult::outcome)
                .as("%s", proving.complaints())
                .hasSize(5)
                .isSubsetOf(Outcome.PASSED, Outcome.NOT_RUN);
    }

    @Test
    void whatCannotBeSeenIsNeitherPassedNorFailed() throws IOException {
        peer.closesLinks = false;
        peer.sends(Round.class, (link, m) -> new Round(m.sessionId(), m.number(), List.of(), List.of(), m.signature()));
        probe(Revision.LATEST, "accepts-relayed|rejects-bad-signature|sent-moves");

        assertThat(proving.results).extracting(CaseResult::outcome).containsOnly(Outcome.NOT_RUN);
    }
}
