package dgmtap.reference.dgmt.peer;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.Move;
import dgmtap.dgmt.wire.PeerMessage.ChatSend;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.random.SeededRandom;
import dgmtap.reference.dgmt.peer.context.PeerFault;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.reference.dgmt.server.ScriptedParty;
import dgmtap.reference.dgmt.server.ServerFixture;
import dgmtap.reference.dgmt.store.Store;
import dgmtap.reference.host.Host;
import java.io.IOException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PeerTest extends PeerFixture {
    @ParameterizedTest
    @EnumSource
    void aGameWithoutARoundLimitIsDecidedAndAllAgree(PeerSettings.Topology wanted) {
        topology = wanted;
        start("bob", 0, 0);
        start("alice", 3, 0);
        start("carol", 0, 0);
        run(300);

        assertThat(endings.values()).hasSize(3).allMatch(Optional::isEmpty);
        assertThat(logs.get("bob"))
                .anyMatch(line -> line.startsWith("waiting for a lobby"))
                .contains("alice says \"good luck\"");
        assertThat(fixture.store.reports())
                .hasSize(3)
                .extracting(Store.GameReport::results)
                .containsOnly(fixture.store.reports().get(0).results());
        assertThat(fixture.store.reports().get(0).results().values())
                .extracting(PlayerResult::rank)
                .containsExactlyInAnyOrder(1, 2, 3);
        assertThat(fixture.store.reports().get(0).results().values()).allMatch(result -> result.score() > 50);
        assertThat(findings()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void theOthersPlayOnWhenOneVanishes(PeerSettings.Topology wanted) {
        topology = wanted;
        start("alice", 4, 100);
        Peer bob = start("bob", 0, 100);
        start("carol", 0, 100);
        start("dave", 0, 100);
        run(4);
        bob.stop();
        run(20);

        assertThat(endings.values()).filteredOn(Optional::isEmpty).hasSize(3);
        assertThat(logs.values().stream().flatMap(List::stream)).noneMatch(line -> line.startsWith("dropped"));
        assertThat(fixture.store.reports())
                .hasSize(3)
                .allMatch(report -> report.results().get("bob").rank() == 0);
        assertThat(findings()).isEmpty();
    }

    @Test
    void peersOfDifferentTopologiesAndRoundLimitsGetAlong() {
        start("alice", 3, 30);
        topology = PeerSettings.Topology.RING;
        start("bob", 0, 60);
        start("carol", 0, 90);
        run(30);

        assertThat(endings.values()).hasSize(3).allMatch(Optional::isEmpty);
        assertThat(findings()).isEmpty();
    }

    @Test
    void aServerThatHangsUpOrRefusesBarelyIsOfferedTheNextRevision() throws IOException {
        fixture = new ServerFixture();
        Host host = fixture.network.host(ServerFixture.SERVER.address());
        List<ScriptedParty> accepted = new ArrayList<>();
        host.listen(ServerFixture.SERVER, () -> {
            accepted.add(new ScriptedParty(fixture, host, Channel.SERVER, Revision.LATEST));
            return accepted.get(accepted.size() - 1).link;
        });
        start("alice", 2, 10);
        accepted.get(0).link.close();
        fixture.settle();
        accepted.get(1).link.send(Channel.SERVER.frame(Bytes.fromHex("800100")));
        fixture.settle();

        assertThat(accepted)
                .flatMap(ScriptedParty::takeReceived)
                .extracting(DgmtMessage::summary)
                .containsExactly("version 1.2.0.4", "version 1.2.0.3", "version 1.1.0.1");
    }

    @Test
    void failuresNameTheirCause() {
        fixture.user("alice", Revision.LATEST);
        start("alice", 2, 10);
        start("9lives", 2, 10);
        start("bob", 200, 10);
        fixture = new ServerFixture();
        start("carol", 2, 10);
        run(10);

        assertThat(endings.values())
                .map(Optional::orElseThrow)
                .containsExactlyInAnyOrder(
                        "cannot log in as alice: the server answered BAD_PASSWORD",
                        "cannot register 9lives: the server answered INVALID_USERNAME",
                        "cannot create lobby \"den\": the server answered INVALID_PLAYER_COUNT",
                        "cannot connect to 192.0.2.1:1379: connection refused");
    }

    @Test
    void anEarlyConnectionWaitsForTheAnnouncementAndAForgedOneDoesNotHarmIt() {
        start("alice", 3, 10);
        ScriptedParty bob = fixture.user("bob", Revision.LATEST);
        ScriptedParty forger = connectToAlice(fixture.newHost());
        ScriptedParty real = connectToAlice(bob.host);
        ConnectionRequest request = new ConnectionRequest(new Handshake(1, 1, 0, 77, 0));
        assertThat(forger.exchange(request)).isEmpty();
        assertThat(real.exchange(request)).isEmpty();

        bob.join(1, "");
        forger.exchange(acknowledgement(forger, forger.takeReceived()).withSignature(Bytes.wrap(new byte[40])));
        real.exchange(acknowledgement(real, real.takeReceived()));

        assertThat(forger.isDropped()).isTrue();
        assertThat(real.isDropped()).isFalse();
        assertThat(logs.get("alice"))
                .endsWith(
                        "dropped a link to bob: bad signature on its CONNECTION_ACKNOWLEDGED", "shook hands with bob");
    }

    @Test
    void aWrongHashForItselfGetsItsSenderDropped() {
        ScriptedParty link = beginAgainstAlice();
        List<RoundHash> madeUp = List.of(new RoundHash(1, Bytes.utf8("x").sha1()));
        link.exchange(link.key.sign(new Round(session, 0, List.of(), madeUp, Bytes.EMPTY), new SeededRandom(1)));
        run(2);
        assertThat(link.isDropped()).isFalse();

        run(2);

        assertThat(logs.get("alice")).contains("dropped bob: its round 0 has a wrong hash for bob");
    }

    @Test
    void whatTheProgramsOf2011SendIsAccepted() {
        ScriptedParty link = beginAgainstAlice();
        SecureRandom random = new SeededRandom(1);
        Round empty = new Round(session, 0, List.of(), List.of(), Bytes.EMPTY);
        Bytes zeroLed = Stream.generate(() -> link.key.sign(empty, random).signature())
                .filter(s -> s.u8(0) == 0)
                .findFirst()
                .orElseThrow();
        Round zeros =
                new Round(session, 1, List.of(), List.of(new RoundHash(0, Bytes.wrap(new byte[20]))), Bytes.EMPTY);
        Bytes payload = Codec.encode(link.key.sign(zeros, random), Channel.PEER, Revision.LATEST)
                .from(9);

        link.exchange(empty.withSignature(zeroLed.from(1)), new KeepAlive());
        link.link.send(Channel.PEER.frame(payload.concat(payload.from(payload.size() - 42))));
        link.exchange(link.key.sign(new ChatSend(session, "still here", Bytes.EMPTY), random));

        assertThat(logs.get("alice")).endsWith("the game begins", "bob says \"still here\"");
    }

    @Test
    void anHonestWitnessThatOffersNoProofIsNotDropped() {
        start("alice", 3, 100);
        fault = PeerFault.TWO_FACED_ROUND;
        start("bob", 0, 100);
        List<ScriptedParty> links = beginAsThird();
        for (int number = 0; number < 100; number++) {
            List<RoundHash> hashes = links.get(1).takeReceived().stream()
                    .filter(Round.class::isInstance)
                    .map(round -> Codec.encode(round, Channel.PEER, Revision.LATEST))
                    .map(frame -> Codec.decode(frame, Channel.PEER, Revision.LATEST))
                    .map(decoded -> new RoundHash(1, decoded.signedBytes().sha1()))
                    .toList();
            for (ScriptedParty link : links) {
                sendRound(link, number, hashes);
            }
            fixture.network.runFor(Duration.ofMillis(80));
        }
        run(10);

        assertThat(logs.get("alice"))
                .noneMatch(line -> line.startsWith("dropped"))
                .filteredOn(line -> line.startsWith("either carol or bob lied"))
                .hasSize(1);
        assertThat(ranksReportedBy("alice")).containsExactly(0, 0, 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 10, 15})
    void aTwoFacedPlayerIsCaughtEvenIfItHasLeft(int rounds) {
        start("alice", 3, rounds);
        fault = PeerFault.TWO_FACED_ROUND;
        start("bob", 0, rounds);
        fault = null;
        start("carol", 0, rounds);
        run(20);

        for (String name : List.of("alice", "carol")) {
            assertThat(logs.get(name))
                    .filteredOn(line -> line.startsWith("dropped"))
                    .containsExactly("dropped bob: it signed two different versions of round " + rounds / 2);
            assertThat(ranksReportedBy(name)).containsExactly(0, 0, 0);
        }
    }

    @Test
    void aSilentMemberOfARingCutsNobodyOff() {
        topology = PeerSettings.Topology.RING;
        start("alice", 3, 150);
        start("bob", 0, 150);
        beginAsThird();
        run(30);

        for (String name : List.of("alice", "bob")) {
            assertThat(logs.get(name))
                    .noneMatch(line -> line.startsWith("dropped"))
                    .anyMatch(line -> line.startsWith("the game is over after 150 rounds"));
        }
        assertThat(ranksReportedBy("alice")).isEqualTo(ranksReportedBy("bob")).endsWith(3);
    }

    @Test
    void anUndealtPieceOutOfOrderIsNotWaitedFor() {
        ScriptedParty link = beginAgainstAlice();
        Round round = new Round(session, 0, List.of(new Move(0, 5000, 0, 0, 15)), List.of(), Bytes.EMPTY);

        link.exchange(link.key.sign(round, new SeededRandom(1)));

        assertThat(logs.get("alice")).contains("dropped bob: it moved piece 5000 when piece 0 was next");
    }

    @Test
    void aWinnerThatNeverStopsIsNotWaitedFor() {
        ScriptedParty link = beginAgainstAlice(0);
        for (int number = 0; number < 3000 && endings.isEmpty(); number++) {
            sendRound(link, number, List.of());
            fixture.network.runFor(Duration.ofMillis(100));
        }

        assertThat(endings).containsEntry("alice", Optional.empty());
        assertThat(logs.get("alice")).containsOnlyOnce("topped out; waiting for the game to end");
        assertThat(ranksReportedBy("alice")).containsExactly(2, 1);
    }

    @Test
    void aCreatorGivesUpOnAMemberThatNeverLoads() {
        start("alice", 2, 10);
        ScriptedParty bob = fixture.user("bob", Revision.LATEST);
        bob.join(1, "");
        ScriptedParty link = connectToAlice(bob.host);
        link.exchange(acknowledgement(link, link.exchange(new ConnectionRequest(new Handshake(1, 1, 0, 77, 0)))));
        Stream.of(bob, link).forEach(each -> each.link.sendKeepAlives(true));
        run(190);

        assertThat(endings.get("alice").orElseThrow()).endsWith("or one did not load it");
    }

    @Test
    void aRefusedLobbyPasswordComesWithTheRule() {
        lobbyPassword = "simple";
        start("alice", 2, 10);

        assertThat(endings.get("alice").orElseThrow()).contains("INVALID_PASSWORD; a password has six or more");
    }
}
