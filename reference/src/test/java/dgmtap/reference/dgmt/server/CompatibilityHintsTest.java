package dgmtap.reference.dgmt.server;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.Revision;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class CompatibilityHintsTest {
    private static final LoadedGame LOADED = new LoadedGame(Answers.Load.SUCCESS, List.of());

    private ServerFixture fixture = ServerFixture.withServer(false);

    private List<String> hints() {
        return fixture.log.stream()
                .filter(line -> line.contains("--compat 2011"))
                .toList();
    }

    private ScriptedParty loadAlone(Revision revision) {
        ScriptedParty alice = fixture.user("alice", revision);
        alice.open(2);
        alice.exchange(new StartGame());
        return alice;
    }

    private void joinAsJava() {
        long lobbyId = fixture.user("carol", Revision.LATEST).open(2);
        ScriptedParty bob = fixture.user("bob", Revision.LATEST);
        bob.link.send(bob.joinRequest(lobbyId, ""), Revision.V1_2_0_3);
        fixture.settle();
    }

    @Test
    void theJoinOfTheJavaClientIsRecognised() {
        joinAsJava();

        assertThat(hints()).singleElement().asString().startsWith("bob: ").contains("JOIN_LOBBY", "Java client");
    }

    @Test
    void aCreatorThatWaitsAtLoadGameIsRecognisedLongBeforeTheGameIsCalledOff() {
        loadAlone(Revision.LATEST);
        fixture.network.runFor(Duration.ofSeconds(6));

        assertThat(hints()).singleElement().asString().startsWith("alice: ").contains("LOAD_GAME", "turn order");
    }

    @Test
    void eachSymptomOfAnOlderClientIsLoggedOnce() {
        ScriptedParty alice = loadAlone(Revision.V1_2_0_3);
        alice.exchange(LOADED, new GiveNewPieces(3, 7), new GiveNewPieces(3, 7), new StartGame(), new StartGame());
        fixture.network.runFor(Duration.ofSeconds(70));

        assertThat(hints())
                .satisfiesExactly(
                        hint -> assertThat(hint).contains("1.2.0.3"),
                        hint -> assertThat(hint).contains("pieces twice"),
                        hint -> assertThat(hint).contains("GAME_END"),
                        hint -> assertThat(hint).contains("keep-alive"));
    }

    @Test
    void aClientThatFollowsTheSpecificationGetsNoHint() {
        ScriptedParty alice = loadAlone(Revision.LATEST);
        alice.link.sendKeepAlives(true);
        alice.exchange(LOADED, new GiveNewPieces(3, 7));
        fixture.network.runFor(Duration.ofSeconds(70));
        alice.link.close();
        fixture.settle();

        assertThat(hints()).isEmpty();
    }

    @Test
    void aClientOfRevision11GetsNoHint() {
        loadAlone(Revision.V1_1_0_1);
        fixture.network.runFor(Duration.ofSeconds(70));

        assertThat(hints()).isEmpty();
    }

    @Test
    void aCompatibleServerGivesNoHint() {
        fixture = ServerFixture.withServer(true);
        joinAsJava();
        loadAlone(Revision.V1_2_0_3);
        fixture.network.runFor(Duration.ofSeconds(70));

        assertThat(hints()).isEmpty();
    }
}
