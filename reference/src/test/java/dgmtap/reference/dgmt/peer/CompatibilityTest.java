package dgmtap.reference.dgmt.peer;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.Move;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.random.SeededRandom;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.reference.dgmt.server.ScriptedParty;
import dgmtap.reference.dgmt.server.Server;
import dgmtap.reference.dgmt.server.ServerFixture;
import dgmtap.reference.host.Host;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The peer against stand-ins for the programs of 2011. */
class CompatibilityTest extends PeerFixture {
    private Program2011Host server;

    private void serve(Function<Host, Program2011Host> original) throws IOException {
        fixture = new ServerFixture();
        compatible = true;
        server = original.apply(fixture.network.host(ServerFixture.SERVER.address()));
        new Server(
                        server,
                        new Server.Settings(
                                ServerFixture.KEY, fixture.store, true, new SeededRandom(2), fixture.log::add))
                .listen(ServerFixture.SERVER);
    }

    private Program2011Host start2011Client(String name, long rounds) {
        Program2011Host client = Program2011Host.client(fixture.newHost());
        start(client, name, 0, rounds);
        return client;
    }

    private void sendFromServer(int connection, ServerMessage message) {
        server.links.get(connection).send(Codec.encode(message, Channel.SERVER, Revision.V1_2_0_3));
    }

    private String result(String name) {
        assertThat(endings).containsEntry(name, Optional.empty());
        return logs.get(name).stream()
                .filter(line -> line.startsWith("the game is over"))
                .findFirst()
                .orElseThrow();
    }

    @ParameterizedTest
    @EnumSource
    void aGameIsFinishedWithoutAMessageThatCrashesAProgramOf2011(PeerSettings.Topology wanted) throws IOException {
        serve(Program2011Host::csharpServer);
        topology = wanted;
        start("alice", 3, 150);
        Program2011Host first = start2011Client("bob", 150);
        run(100);
        Program2011Host second = start2011Client("carol", 150);
        run(20);

        assertThat(List.of(server, first, second))
                .flatMap(host -> host.fatalMessages)
                .isEmpty();
        assertThat(result("alice")).startsWith("the game is over after 150 rounds: 1. ");
        assertThat(findings()).allMatch(finding -> finding.matches("(round-hashes-missing|turn-order|keep-?alive).*"));
    }

    @Test
    void aCheatIsDroppedWithoutRelayingTheProof() throws IOException {
        serve(Program2011Host::csharpServer);
        start("alice", 3, 30);
        Program2011Host witness = start2011Client("bob", 30);
        ScriptedParty toAlice = beginAsThird().get(0);
        sendRound(toAlice, 0, List.of());
        Round other = new Round(session, 0, List.of(new Move(0, 0, 0, 0, 0)), List.of(), Bytes.EMPTY);
        toAlice.exchange(new PeerMessage.MessageFrom(
                2, Codec.encode(toAlice.key.sign(other, new SeededRandom(1)), Channel.PEER, Revision.LATEST)));
        run(10);

        assertThat(logs.get("alice")).contains("dropped carol: it signed two different versions of round 0");
        assertThat(witness.fatalMessages).isEmpty();
    }

    @Test
    void aDisputedHashIsNotAnsweredWithRelays() throws IOException {
        serve(Program2011Host::csharpServer);
        start("alice", 3, 30);
        start("bob", 0, 30);
        ScriptedParty toAlice = beginAsThird().get(0);
        sendRound(toAlice, 0, List.of(new RoundHash(1, Bytes.utf8("x").sha1())));
        run(10);

        assertThat(logs.get("alice")).anyMatch(line -> line.startsWith("either carol or bob lied"));
        assertThat(toAlice.takeReceived()).noneMatch(PeerMessage.MessageFrom.class::isInstance);
    }

    @Test
    void aSlowServerIsNotAskedAgainForTheSamePieces() throws IOException {
        serve(Program2011Host::csharpServer);
        server.ignores = GiveNewPieces.class::isInstance;
        start("alice", 1, 60);
        run(10);

        assertThat(server.fatalMessages).isEmpty();
        assertThat(result("alice")).startsWith("the game is over after 60 rounds");
    }

    @Test
    void silenceAfterTheHelloIsARefusal() throws IOException {
        serve(Program2011Host::javaServer);
        start("alice", 2, 10);
        start("bob", 0, 10);
        run(10);

        assertThat(logs.get("bob"))
                .startsWith(
                        "the server did not accept revision 1.2.0.3: it did not answer the hello in 5 s",
                        "logged in as bob with revision 1.2.0.4");
        assertThat(server.links).hasSize(4);
        assertThat(result("bob")).startsWith("the game is over after 10 rounds: 1. ");
    }

    @Test
    void aServerThatAnswersNoHelloIsGivenUp() throws IOException {
        fixture = new ServerFixture();
        Host host = fixture.network.host(ServerFixture.SERVER.address());
        host.listen(ServerFixture.SERVER, () -> new ScriptedParty(fixture, host, Channel.SERVER, Revision.LATEST).link);
        start("alice", 2, 10);
        run(50);

        assertThat(logs.get("alice")).hasSize(3).allMatch(line -> line.endsWith("the hello in 5 s"));
        assertThat(endings.get("alice").orElseThrow()).endsWith("it did not answer the hello in 30 s");
    }

    @Test
    void aCreatorDoesNotKickAMemberThatItCannotReach() throws IOException {
        serve(Program2011Host::csharpServer);
        start("alice", 2, 10);
        fixture.user("bob", Revision.V1_2_0_3).join(1, "");
        run(15);

        assertThat(server.fatalMessages).isEmpty();
        assertThat(endings.get("alice").orElseThrow()).startsWith("there is no link to bob");
    }

    @Test
    void aFailedLoadIsNotReportedToTheServer() throws IOException {
        serve(Program2011Host::javaServer);
        ScriptedParty creator = fixture.user("alice", Revision.LATEST);
        creator.open(2);
        start("bob", 0, 10);
        run(6);
        creator.exchange(new StartGame());
        run(15);

        assertThat(server.fatalMessages).isEmpty();
        assertThat(endings.get("bob").orElseThrow()).startsWith("there is no link to alice");
    }

    /** When the creator disconnects, the C++ server says that each member has left, and the C# server kicks each. */
    @ParameterizedTest
    @EnumSource(names = {"LEFT", "KICKED"})
    void aLobbyThatClosesAfterTheLastRoundLeavesTheResultAlone(Answers.Status status) throws IOException {
        serve(Program2011Host::csharpServer);
        start("alice", 2, 10);
        start("bob", 0, 10);
        fixture.network.runUntil(() -> logs.get("bob").contains("the game begins"));
        fixture.network.runFor(Duration.ofMillis(1150));
        sendFromServer(1, new UpdateClientStatus(1, status, 0, null));
        sendFromServer(1, new UpdateClientStatus(1, status, 1, null));
        run(5);

        assertThat(result("bob")).startsWith("the game is over after 10 rounds: 1. ");
    }

    @Test
    void opponentsThatNeverStopAreNotWaitedFor() throws IOException {
        serve(Program2011Host::csharpServer);
        start("alice", 3, 0);
        List<ScriptedParty> clients =
                List.of(fixture.user("bob", Revision.LATEST), fixture.user("carol", Revision.LATEST));
        List<ScriptedParty> links = new ArrayList<>();
        for (ScriptedParty client : clients) {
            client.takeReceived();
            session = client.join(1, "").sessionId();
            ScriptedParty link = connectToAlice(client.host);
            Handshake request = new Handshake(1, links.size() + 1, 0, 77, 0);
            link.exchange(acknowledgement(link, link.exchange(new ConnectionRequest(request))));
            links.add(link);
        }
        run(1);
        clients.forEach(client -> client.exchange(new LoadedGame(Answers.Load.SUCCESS, List.of())));
        for (int number = 0; number < 3000 && endings.isEmpty(); number++) {
            for (ScriptedParty link : links) {
                sendRound(link, number, List.of());
            }
            fixture.network.runFor(Duration.ofMillis(100));
        }

        assertThat(result("alice")).endsWith("ranks are undetermined, because bob played on, and carol played on");
    }

    @Test
    void withoutTheSwitchAnEarlyHangUpIsAFailureWithAHint() {
        ScriptedParty link = beginAgainstAlice();
        sendRound(link, 0, List.of());
        sendRound(link, 1, List.of());
        fixture.network.runFor(Duration.ofMillis(200));
        link.link.close();
        run(1);

        assertThat(logs.get("alice")).anyMatch(line -> line.contains("C++ client") && line.endsWith("--compat 2011"));
        assertThat(endings.get("alice")).hasValue("no game was played: bob hung up after 2 rounds");
    }

    @Test
    void aValidLobbyPasswordThatIsRefusedIsNotCalledInvalid() throws IOException {
        serve(Program2011Host::csharpServer);
        server.ignores = CreateLobby.class::isInstance;
        lobbyPassword = "Secret#123";
        start("alice", 2, 10);
        sendFromServer(0, new LobbyCreation(Answers.Creation.INVALID_PASSWORD, 0, 0, 0));
        run(1);

        assertThat(endings.get("alice").orElseThrow()).contains("INVALID_PASSWORD; the password is valid");
    }
}
