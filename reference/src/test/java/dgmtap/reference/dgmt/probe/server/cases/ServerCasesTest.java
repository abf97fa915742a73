package dgmtap.reference.dgmt.probe.server.cases;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.probe.CaseLabel;
import dgmtap.probe.Outcome;
import dgmtap.reference.dgmt.probe.ProbeFixture;
import dgmtap.reference.dgmt.probe.TamperingHost;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ServerCasesTest {
    /** The cases whose fault in {@link BrokenServers} is something that the specification leaves open. */
    private static final Set<String> CASES_THAT_WARN = Set.of(
            "user-invalid-email",
            "login-retry",
            "login-elsewhere",
            "create-no-players",
            "list-forgets-lobby",
            "notice-disconnect",
            "start-outside-lobby",
            "pieces-at-offset",
            "keep-alive-demanded",
            "end-accepted",
            "login-too-many-tries");
    /** The cases whose fault in {@link BrokenServers} is a crash. The faults of all remaining cases must fail. */
    private static final Set<String> CASES_THAT_CRASH = Set.of(
            "frame-unfinished",
            "survives-out-of-state",
            "survives-unknown-type",
            "survives-malformed",
            "survives-short-size",
            "survives-wrong-magic");

    private final ProbeFixture fixture = ProbeFixture.forServer();
    private final TamperingHost server = fixture.testedHost;

    static Stream<String> ids() {
        return ServerCases.all().labels().stream().map(CaseLabel::id);
    }

    @ParameterizedTest
    @CsvSource({"V1_2_0_4, 71", "V1_2_0_3, 70", "V1_1_0_1, 67", "V1_1_0_0, 66"})
    void theReferencePassesEveryCase(Revision revision, int caseCount) throws Exception {
        fixture.probeServer(revision, ".*");

        assertThat(fixture.notPassed()).isEmpty();
        assertThat(fixture.results).hasSize(caseCount);
    }

    @ParameterizedTest
    @MethodSource("ids")
    void eachCaseFindsItsFault(String id) throws Exception {
        Outcome expected = CASES_THAT_WARN.contains(id)
                ? Outcome.WARNING
                : CASES_THAT_CRASH.contains(id) ? Outcome.CRASHED : Outcome.FAILED;
        BrokenServers.breakFor(id, server);
        fixture.probeServer(null, id);

        assertThat(fixture.outcomes()).as("%s", fixture.notPassed()).containsExactly(expected);
    }

    @Test
    void aRefusalProvesNothingIfTheValidRequestFailsToo() throws Exception {
        server.changeSent(UpdateClientStatus.class, (link, m) -> m.status() == Answers.Status.KICKED ? null : m);
        server.changeSent(LoadGame.class, (link, message) -> null);
        fixture.probeServer(null, "kick-only-creator|start-only-creator");

        assertThat(fixture.outcomes()).containsExactly(Outcome.NOT_RUN, Outcome.NOT_RUN);
    }

    @Test
    void aGameThatDoesNotBeginEarlyProvesNothingIfNoGameEverBegins() throws Exception {
        server.changeSent(BeginGame.class, (link, message) -> null);
        fixture.probeServer(null, "begin-waits|begin-needs-success");

        assertThat(fixture.outcomes()).containsExactly(Outcome.NOT_RUN, Outcome.NOT_RUN);
    }

    @Test
    void aMissingLobbyListFailsNoCaseAboutStayingUp() throws Exception {
        server.changeSent(LobbyList.class, (link, message) -> null);
        fixture.probeServer(null, "survives-unknown-type|keep-alive-accepted");

        assertThat(fixture.outcomes()).containsExactly(Outcome.NOT_RUN, Outcome.NOT_RUN);
    }

    @Test
    void aServerThatWantsTheShortJoinFailsOnlyThatCase() throws Exception {
        BrokenServers.breakFor("join-address-field", server);
        fixture.probeServer(null, "join-.*|begin-all");

        assertThat(fixture.notPassed()).singleElement().asString().startsWith("join-address-field FAILED");
    }

    @Test
    void piecesAreComparedOnAServerThatSendsOnlyTheNextOnes() throws Exception {
        server.changeSent(LoadGame.class, (link, m) -> new LoadGame(m.pieces().subList(0, 7), List.of()));
        server.changeReceived(GiveNewPieces.class, (link, m) -> m.offset() == 7 ? m : null);
        fixture.probeServer(null, "pieces-same-for-all");

        assertThat(fixture.outcomes()).containsExactly(Outcome.PASSED);
    }

    @Test
    void piecesFarAheadAreComparedToo() throws Exception {
        server.changeSent(
                NewPieces.class,
                (link, m) -> m.offset() < 100
                        ? m
                        : new NewPieces(m.offset(), List.of(Piece.values()[server.links.indexOf(link) % 7])));
        fixture.probeServer(null, "pieces-same-for-all");

        assertThat(fixture.notPassed()).singleElement().asString().contains("FAILED: as piece 110");
    }

    @Test
    void aRefusalThatRemovesAMemberFromItsLobbyIsAWarning() throws Exception {
        server.changeSent(JoinedLobby.class, (link, m) -> {
            if (m.isRefusal()) {
                server.sendToAll(new UpdateClientStatus(1, Answers.Status.LEFT, 1, null));
            }
            return m;
        });
        fixture.probeServer(null, "join-twice");

        assertThat(fixture.outcomes()).containsExactly(Outcome.WARNING);
    }

    @Test
    void bytesAfterARefusalAreFound() throws Exception {
        Bytes refusal = Codec.encode(
                new LobbyCreation(Answers.Creation.INVALID_PASSWORD, 0, 0, 0), Channel.SERVER, Revision.LATEST);
        server.outbound = (link, bytes) ->
                bytes.equals(refusal) ? Channel.SERVER.frame(bytes.from(6).concat(Bytes.fromHex("0000"))) : bytes;
        fixture.probeServer(null, "session-well-formed");

        assertThat(fixture.notPassed()).singleElement().asString().contains("trailing-bytes");
    }
}
