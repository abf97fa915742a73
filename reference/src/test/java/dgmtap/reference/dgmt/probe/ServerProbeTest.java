package dgmtap.reference.dgmt.probe;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.probe.CaseLabel;
import dgmtap.probe.CaseResult;
import dgmtap.probe.Outcome;
import dgmtap.random.SeededRandom;
import dgmtap.reference.dgmt.server.Server;
import dgmtap.reference.dgmt.server.ServerFixture;
import dgmtap.reference.dgmt.store.MemoryStore;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class ServerProbeTest {
    private final Proving proving = new Proving("10.0.0.1", "192.0.2.1");

    private Revision probe(Revision given, String pattern) throws Exception {
        new Server(
                        proving.subject,
                        new Server.Settings(
                                ServerFixture.KEY, new MemoryStore(), false, new SeededRandom(2), line -> {}))
                .listen(Proving.SERVER);
        ServerProbe probe = new ServerProbe(proving.setting(pattern), Proving.SERVER);
        Revision spoken = probe.meet(given);
        probe.run();
        return spoken;
    }

    static Stream<String> ids() {
        return ServerProbe.labels().stream().map(CaseLabel::id);
    }

    @ParameterizedTest
    @EnumSource
    void theReferencePassesEveryCase(Revision revision) throws Exception {
        probe(revision, ".*");

        assertThat(proving.complaints()).isEmpty();
        assertThat(proving.results).hasSizeGreaterThan(55);
    }

    @ParameterizedTest
    @MethodSource("ids")
    void eachCaseFindsItsFault(String id) throws Exception {
        BrokenServers.BY_CASE.get(id).accept(proving.subject);
        probe(null, id);

        assertThat(proving.results)
                .extracting(CaseResult::outcome)
                .as("%s", proving.complaints())
                .singleElement()
                .isIn(Outcome.FAILED, Outcome.CRASHED, Outcome.WARNING);
    }

    @Test
    void aCrashIsPutDownToItsCaseAndTheRestAreNotRun() throws Exception {
        proving.subject.on(LeaveLobby.class, link -> proving.subject.crash());
        probe(null, "hello-success|leave-(notices|and-return)|survives-wrong-magic");

        assertThat(proving.results)
                .extracting(CaseResult::outcome)
                .containsExactly(Outcome.PASSED, Outcome.CRASHED, Outcome.NOT_RUN, Outcome.NOT_RUN);
        assertThat(proving.results.get(1).transcript())
                .extracting(CaseResult.Step::text)
                .contains("client 2 sends LEAVE_LOBBY");
    }

    @Test
    void oneFaultFailsOneCaseAndBlocksThoseThatNeedIt() throws Exception {
        proving.subject.sends(LobbyCreation.class, (link, message) -> null);
        probe(null, "create-success|kick-notices|login-success");

        assertThat(proving.results)
                .extracting(CaseResult::outcome)
                .containsExactly(Outcome.PASSED, Outcome.FAILED, Outcome.NOT_RUN);
    }

    @Test
    void aRefusalProvesNothingIfTheRightfulRequestFailsToo() throws Exception {
        proving.subject.sends(UpdateClientStatus.class, (link, m) -> m.status() == Answers.Status.KICKED ? null : m);
        proving.subject.sends(LoadGame.class, (link, message) -> null);
        probe(null, "kick-only-creator|start-only-creator");

        assertThat(proving.results).extracting(CaseResult::outcome).containsExactly(Outcome.NOT_RUN, Outcome.NOT_RUN);
    }

    @Test
    void waitingProvesNothingIfNoGameEverBegins() throws Exception {
        proving.subject.sends(BeginGame.class, (link, message) -> null);
        probe(null, "begin-waits|begin-needs-success");

        assertThat(proving.results).extracting(CaseResult::outcome).containsExactly(Outcome.NOT_RUN, Outcome.NOT_RUN);
    }

    @Test
    void aMissingLobbyListFailsNoCaseAboutStayingUp() throws Exception {
        proving.subject.sends(LobbyList.class, (link, message) -> null);
        probe(null, "survives-unknown-type|keep-alive-accepted");

        assertThat(proving.results).extracting(CaseResult::outcome).containsExactly(Outcome.NOT_RUN, Outcome.NOT_RUN);
    }

    @Test
    void aServerThatLocksTheProbeOutHasNotCrashed() throws Exception {
        AtomicBoolean isLocked = new AtomicBoolean();
        proving.subject.sends(LoginReply.class, (link, reply) -> {
            isLocked.set(true);
            return reply;
        });
        proving.subject.sends(
                HelloFromServer.class,
                (link, hello) -> isLocked.get()
                        ? new HelloFromServer(Answers.Hello.UNKNOWN_ERROR, hello.key(), "later")
                        : hello);
        probe(null, "login-success|create-success");

        assertThat(proving.results).extracting(CaseResult::outcome).containsExactly(Outcome.PASSED, Outcome.NOT_RUN);
    }

    @Test
    void aServerThatWantsTheShortJoinFailsOnlyThatCase() throws Exception {
        BrokenServers.readsShortJoin(proving.subject);
        probe(null, "join-.*|begin-all");

        assertThat(proving.complaints()).singleElement().asString().startsWith("join-address-field FAILED");
    }

    @Test
    void piecesAreComparedOnAServerThatDealsOnlyTheNext() throws Exception {
        proving.subject.sends(
                LoadGame.class, (link, m) -> new LoadGame(m.pieces().subList(0, 7), List.of()));
        proving.subject.gets(GiveNewPieces.class, (link, m) -> m.offset() == 7 ? m : null);
        probe(null, "pieces-same-for-all");

        assertThat(proving.results).extracting(CaseResult::outcome).containsExactly(Outcome.PASSED);
    }

    @Test
    void piecesFarAheadAreComparedToo() throws Exception {
        proving.subject.sends(
                NewPieces.class,
                (link, m) -> m.offset() < 100
                        ? m
                        : new NewPieces(m.offset(), List.of(Piece.values()[proving.subject.links.indexOf(link) % 7])));
        probe(null, "pieces-same-for-all");

        assertThat(proving.complaints()).singleElement().asString().contains("FAILED: as piece 110");
    }

    @Test
    void aRefusalThatThrowsAMemberOutIsAWarning() throws Exception {
        proving.subject.sends(JoinedLobby.class, (link, m) -> {
            if (m.isRefusal()) {
                proving.subject.tellAll(new UpdateClientStatus(1, Answers.Status.LEFT, 1, null));
            }
            return m;
        });
        probe(null, "join-twice");

        assertThat(proving.results).extracting(CaseResult::outcome).containsExactly(Outcome.WARNING);
    }

    @Test
    void bytesAfterARefusalAreFound() throws Exception {
        Bytes refusal = Codec.encode(
                new LobbyCreation(Answers.Creation.INVALID_PASSWORD, 0, 0, 0), Channel.SERVER, Revision.LATEST);
        proving.subject.outbound = (link, bytes) ->
                bytes.equals(refusal) ? Channel.SERVER.frame(bytes.from(6).concat(Bytes.fromHex("0000"))) : bytes;
        probe(null, "session-well-formed");

        assertThat(proving.complaints()).singleElement().asString().contains("trailing-bytes");
    }

    @Test
    void anAnswerThatStopsShortIsShown() throws Exception {
        proving.subject.outbound = (link, bytes) -> bytes.u8(6) == 0x81 ? bytes.first(7) : bytes;
        probe(null, "user-success");

        assertThat(proving.complaints())
                .singleElement()
                .asString()
                .endsWith("none in 5 s, and a frame that stops after 44474d54000881");
    }

    @Test
    void theRevisionIsFoundEvenIfRefusalsAreHangUps() throws Exception {
        proving.subject.gets(HelloFromClient.class, (link, hello) -> {
            if (!hello.version().equals(Revision.V1_2_0_3.version())) {
                link.close();
            }
            return hello;
        });

        assertThat(probe(null, "hello-success")).isEqualTo(Revision.V1_2_0_3);
    }
}
