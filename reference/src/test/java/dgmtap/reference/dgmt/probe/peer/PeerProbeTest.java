package dgmtap.reference.dgmt.probe.peer;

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
import dgmtap.reference.dgmt.probe.ProbeFixture;
import dgmtap.reference.dgmt.probe.TamperingHost;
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
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PeerProbeTest {
    /** The cases whose fault in {@link #breakFor} earns only a warning. The faults of all other cases must fail. */
    private static final Set<String> CASES_THAT_WARN = Set.of(
            "accepts-early-dial",
            "accepts-hashes",
            "accepts-relayed",
            "rejects-bad-signature",
            "rejects-old-session",
            "sent-rounds",
            "sent-messages");

    private static final WireKey UNUSABLE_KEY =
            new WireKey.Dsa(BigInteger.TEN, BigInteger.TWO, BigInteger.TWO, BigInteger.TWO);
    private static final Map<String, Outcome> FAULTY_HANDSHAKES_FAIL = Map.of(
            "rejects-wrong-lobby",
            Outcome.FAILED,
            "rejects-forged-handshake",
            Outcome.FAILED,
            "rejects-wrong-challenge",
            Outcome.FAILED);

    private final ProbeFixture fixture = ProbeFixture.forPeer();
    private final TamperingHost peer = fixture.testedHost;
    private final List<String> instructions = new ArrayList<>();
    private int roundCount;
    private PeerFault peerFault;

    /** Gives the reference peer the fault that a case is meant to find. */
    private void breakFor(String caseId) {
        switch (caseId) {
            case "client-hello" ->
                peer.changeSent(
                        HelloFromClient.class,
                        (link, m) -> new HelloFromClient(m.version().reversed()));
            case "client-joins" ->
                peer.changeSent(
                        JoinLobby.class,
                        (link, m) -> new JoinLobby(m.lobbyId(), "", m.address(), m.port(), UNUSABLE_KEY));
            case "handshake-on-joining" -> peerFault = PeerFault.WRONG_CHALLENGE;
            case "handshake-with-newcomer" ->
                peer.changeSent(
                        ConnectionAccepted.class,
                        (link, m) -> m.withSignature(m.signature().reversed()));
            case "accepts-early-dial" -> peer.onPause = Link::close;
            case "rejects-wrong-lobby" ->
                peer.changeReceived(
                        ConnectionRequest.class,
                        (link, m) -> new ConnectionRequest(new Handshake(
                                1, m.handshake().initiatorId(), m.handshake().listenerId(), 0, 0)));
            case "rejects-forged-handshake", "rejects-wrong-challenge" -> peer.closesLinks = false;
            case "accepts-keep-alive" -> peer.intercept(KeepAlive.class, Link::close);
            case "plays" -> peer.changeSent(Round.class, (link, m) -> null);
            case "accepts-hashes" -> misreadHashes();
            case "accepts-relayed" -> peer.intercept(MessageFrom.class, link -> {});
            case "rejects-bad-signature", "rejects-old-session" -> acceptEveryRound();
            case "sent-signatures" -> peerFault = PeerFault.SIGN_TYPE_BYTE;
            case "sent-rounds" -> peer.slowdown = 1.6;
            case "sent-hashes" -> peerFault = PeerFault.WRONG_HASH;
            case "sent-moves" -> peerFault = PeerFault.ILLEGAL_MOVE;
            case "sent-messages" ->
                peer.outbound = (link, bytes) -> bytes.u8(6) == 4 ? Channel.SERVER.frame(Bytes.fromHex("0400")) : bytes;
            default -> throw new AssertionError("no fault for the case " + caseId);
        }
    }

    private void listNoHashes() {
        peer.changeSent(
                Round.class, (link, m) -> new Round(m.sessionId(), m.number(), m.moves(), List.of(), m.signature()));
    }

    private void misreadHashes() {
        listNoHashes();
        peer.changeReceived(Round.class, (link, round) -> {
            if (!round.hashes().isEmpty()) {
                link.close();
            }
            return round;
        });
    }

    private Map<String, Outcome> notPassedById() {
        return fixture.results.stream()
                .filter(result -> result.outcome() != Outcome.PASSED)
                .collect(Collectors.toMap(result -> result.label().id(), CaseResult::outcome));
    }

    /** Makes the peer list the hash of the last round on each link, without checking that round. */
    private void acceptEveryRound() {
        Map<Link, RoundHash> latest = new HashMap<>();
        peer.changeReceived(Round.class, (link, round) -> {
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
        peer.changeSent(
                Round.class,
                (link, m) ->
                        new Round(m.sessionId(), m.number(), m.moves(), List.copyOf(latest.values()), m.signature()));
    }

    private void probe(Revision revision, String pattern) throws IOException {
        PeerSettings settings = new PeerSettings(
                ProbeFixture.SERVER,
                null,
                PeerSettings.account("me", BotPlan.DEFAULT_PASSWORD),
                new PeerSettings.LobbyPlan("probe", 0, null, Set.of()),
                new PeerSettings.PlayStyle(roundCount, PenaltyRule.NONE, PeerSettings.Topology.MESH, peerFault),
                revision,
                false);
        try (PeerProbe probe = new PeerProbe(
                fixture.settings(pattern), ProbeFixture.KEYS, false, Duration.ofSeconds(20), instructions::add)) {
            probe.listen(ProbeFixture.SERVER);
            new Peer(
                            peer,
                            settings,
                            new SeededRandom(ProbeFixture.PEER_SEED),
                            new BotObserver(line -> {}, failure -> {}))
                    .start();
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

        assertThat(fixture.notPassed()).isEmpty();
        assertThat(fixture.results).hasSize(revision.isLegacy() ? 15 : 19);
        assertThat(instructions).contains("Create a user, log in, and join the lobby named probe.");
    }

    @ParameterizedTest
    @MethodSource("ids")
    void eachCaseFindsItsFault(String id) throws IOException {
        breakFor(id);
        probe(Revision.LATEST, id);

        assertThat(fixture.outcomes())
                .as("%s", fixture.notPassed())
                .containsExactly(CASES_THAT_WARN.contains(id) ? Outcome.WARNING : Outcome.FAILED);
    }

    @Test
    void aClientThatCrashesIsAttributedToItsCaseAndTheRestAreNotRun() throws IOException {
        peer.intercept(KeepAlive.class, link -> peer.crash());
        probe(Revision.LATEST, "client-joins|accepts-keep-alive|plays|sent-moves");

        assertThat(fixture.outcomes())
                .containsExactly(Outcome.PASSED, Outcome.CRASHED, Outcome.NOT_RUN, Outcome.NOT_RUN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"accepts-keep-alive", "accepts-early-dial"})
    void aClientThatHangsWithItsSocketsOpenHasCrashed(String id) throws IOException {
        if (id.equals("accepts-keep-alive")) {
            peer.intercept(KeepAlive.class, link -> peer.hang());
        } else {
            peer.onPause = link -> peer.hang();
        }
        probe(Revision.LATEST, ".*");

        assertThat(notPassedById()).containsEntry(id, Outcome.CRASHED).containsEntry("plays", Outcome.NOT_RUN);
        assertThat(notPassedById().values())
                .containsOnlyOnce(Outcome.CRASHED)
                .containsOnly(Outcome.CRASHED, Outcome.NOT_RUN);
    }

    @Test
    void noMemberWithALinkLeavesBeforeTheEnd() throws IOException {
        Map<Integer, Link> links = new HashMap<>();
        Set<Integer> linked = new HashSet<>();
        peer.changeReceived(ConnectionRequest.class, (link, m) -> {
            links.put(m.handshake().initiatorId(), link);
            return m;
        });
        peer.onClose = link -> linked.removeIf(id -> links.get(id) == link);
        peer.changeReceived(ConnectionAcknowledged.class, (link, m) -> {
            linked.add(m.handshake().initiatorId());
            return m;
        });
        peer.changeReceived(UpdateClientStatus.class, (link, m) -> {
            if (m.joiner() == null && linked.contains(m.peerId())) {
                peer.crash();
            }
            return m;
        });
        probe(Revision.LATEST, ".*");

        assertThat(fixture.notPassed()).isEmpty();
    }

    @Test
    void aClientThatIgnoresFaultyHandshakesStillPlays() throws IOException {
        peer.closesLinks = false;
        probe(Revision.LATEST, "rejects-(wrong|forged).*|plays|sent-moves");

        assertThat(notPassedById()).isEqualTo(FAULTY_HANDSHAKES_FAIL);
    }

    @Test
    void aClientThatRemembersAFaultyHandshakeByPeerIdStillPlays() throws IOException {
        peer.closesLinks = false;
        Set<Integer> unfinished = new HashSet<>();
        Set<Long> challenges = new HashSet<>();
        peer.changeSent(ConnectionAccepted.class, (link, m) -> {
            unfinished.add(m.handshake().initiatorId());
            challenges.add(m.handshake().listenerChallenge());
            return m;
        });
        peer.changeReceived(ConnectionAcknowledged.class, (link, m) -> {
            if (challenges.contains(m.handshake().listenerChallenge())) {
                unfinished.remove(m.handshake().initiatorId());
            }
            return m;
        });
        peer.changeSent(
                LoadedGame.class,
                (link, m) -> unfinished.isEmpty()
                        ? m
                        : new LoadedGame(Answers.Load.PEERS_UNREACHABLE, List.copyOf(unfinished)));
        probe(Revision.LATEST, "handshake-.*|accepts-(keep|early).*|rejects-(wrong|forged).*|plays");

        assertThat(notPassedById()).isEqualTo(FAULTY_HANDSHAKES_FAIL);
    }

    @Test
    void aClientMayTakeMostOfAMinuteToLoad() throws IOException {
        peer.changeSent(LoadedGame.class, (link, m) -> {
            peer.after(Duration.ofSeconds(58), () -> link.send(Codec.encode(m, Channel.SERVER, Revision.LATEST)));
            return null;
        });
        probe(Revision.LATEST, "handshake-.*|rejects-wrong-.*|plays");

        assertThat(fixture.notPassed()).isEmpty();
    }

    @Test
    void aCrashWhenAMemberLeavesIsReportedAsSuch() throws IOException {
        peer.changeReceived(UpdateClientStatus.class, (link, m) -> {
            if (m.joiner() == null) {
                peer.crash();
            }
            return m;
        });
        probe(Revision.LATEST, "rejects-wrong-lobby");

        assertThat(fixture.notPassed()).singleElement().asString().contains("CRASHED", "when a member leaves");
    }

    @ParameterizedTest
    @ValueSource(strings = {"05", "06"})
    void aClientThatIsDroppedOrLeavesDuringAnOpponentsFaultHasNotCrashed(String malformedJoinOrLeave)
            throws IOException {
        peer.intercept(MessageFrom.class, link -> {
            peer.links.get(0).send(Channel.SERVER.frame(Bytes.fromHex(malformedJoinOrLeave)));
            peer.after(Duration.ofMillis(50), peer::crash);
        });
        probe(Revision.LATEST, "accepts-relayed");

        assertThat(fixture.outcomes()).containsExactly(Outcome.NOT_RUN);
    }

    @Test
    void aClientThatCrashesOnARelayedRoundIsJudgedOnTheRestOfItsGame() throws IOException {
        peer.intercept(MessageFrom.class, link -> peer.crash());
        probe(Revision.LATEST, ".*");

        assertThat(notPassedById()).isEqualTo(Map.of("accepts-relayed", Outcome.CRASHED));
    }

    @Test
    void noOpponentMakesTheFaultOfASkippedCase() throws IOException {
        List<Link> relays = new ArrayList<>();
        peer.intercept(MessageFrom.class, relays::add);
        probe(Revision.LATEST, "plays|sent-rounds");

        assertThat(fixture.notPassed()).isEmpty();
        assertThat(relays).isEmpty();
    }

    @Test
    void aClientThatMisreadsHashesStillPlays() throws IOException {
        misreadHashes();
        probe(Revision.LATEST, "plays|accepts-hashes|sent-(rounds|moves)");

        assertThat(notPassedById()).isEqualTo(Map.of("accepts-hashes", Outcome.WARNING));
    }

    @Test
    void aClientThatTheServerDropsHasNotCrashed() throws IOException {
        peer.changeReceived(UpdateClientStatus.class, (link, m) -> {
            link.send(Channel.SERVER.frame(Bytes.fromHex("05")));
            return m;
        });
        probe(Revision.LATEST, "handshake-with-newcomer|plays|sent-messages");

        assertThat(fixture.outcomes()).containsExactly(Outcome.NOT_RUN, Outcome.NOT_RUN, Outcome.FAILED);
        assertThat(fixture.notPassed()).allMatch(each -> each.contains("its JOIN_LOBBY is malformed"));
    }

    @Test
    void theLobbyIsInTheFirstListThatTheClientGets() throws IOException {
        List<LobbyList> lists = new ArrayList<>();
        peer.changeReceived(LobbyList.class, (link, list) -> lists.add(list) ? list : null);
        probe(Revision.LATEST, "client-.*");

        assertThat(lists)
                .singleElement()
                .satisfies(list -> assertThat(list.lobbies()).hasSize(1));
    }

    @ParameterizedTest
    @CsvSource({
        "5, accepts-hashes rejects-bad-signature rejects-old-session accepts-relayed sent-rounds",
        "20, rejects-bad-signature rejects-old-session accepts-relayed sent-rounds",
        "40, rejects-old-session accepts-relayed",
        "50, accepts-relayed",
        "60, accepts-relayed",
        "70, ''"
    })
    void aClientMayEndItsGameEarly(int rounds, String casesNotRun) throws IOException {
        roundCount = rounds;
        probe(Revision.LATEST, "accepts-(hashes|relayed)|rejects-(bad-signature|old-session)|sent-rounds");

        assertThat(fixture.results)
                .hasSize(5)
                .allSatisfy(result -> assertThat(result.outcome())
                        .as("%s", result)
                        .isEqualTo(casesNotRun.contains(result.label().id()) ? Outcome.NOT_RUN : Outcome.PASSED));
    }

    @Test
    void whatCannotBeSeenIsNeitherPassedNorFailed() throws IOException {
        peer.closesLinks = false;
        peer.changeSent(
                Round.class, (link, m) -> new Round(m.sessionId(), m.number(), List.of(), List.of(), m.signature()));
        probe(Revision.LATEST, "accepts-relayed|rejects-bad-signature|sent-moves");

        assertThat(fixture.outcomes()).containsExactly(Outcome.NOT_RUN, Outcome.NOT_RUN, Outcome.NOT_RUN);
    }
}
