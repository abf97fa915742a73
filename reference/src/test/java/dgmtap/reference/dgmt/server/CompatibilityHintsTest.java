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

    private ServerFixture bed = ServerFixture.withServer(false);

    private List<String> hints() {
        return bed.log.stream().filter(line -> line.contains("--compat 2011")).toList();
    }

    private Puppet loadAlone(Revision revision) {
        Puppet alice = bed.user("alice", revision);
        alice.open(2);
        alice.say(new StartGame());
        return alice;
    }

    private void joinAsJava() {
        long lobbyId = bed.user("carol", Revision.LATEST).open(2);
        Puppet bob = bed.user("bob", Revision.LATEST);
        bob.link.send(bob.joining(lobbyId, ""), Revision.V1_2_0_3);
        bed.settle();
    }

    @Test
    void theJoinOfTheJavaClientIsRecognised() {
        joinAsJava();

        assertThat(hints()).singleElement().asString().startsWith("bob: ").contains("JOIN_LOBBY", "Java client");
    }

    @Test
    void aCreatorThatWaitsAtLoadGameIsRecognisedLongBeforeTheGameIsCalledOff() {
        loadAlone(Revision.LATEST);
        bed.network.runFor(Duration.ofSeconds(6));

        assertThat(hints()).singleElement().asString().startsWith("alice: ").contains("LOAD_GAME", "turn order");
    }

    @Test
    void eachHabitOfAnOlderClientIsLoggedOnce() {
        Puppet alice = loadAlone(Revision.V1_2_0_3);
        alice.say(LOADED, new GiveNewPieces(3, 7), new GiveNewPieces(3, 7), new StartGame(), new StartGame());
        bed.network.runFor(Duration.ofSeconds(70));

        assertThat(hints())
                .satisfiesExactly(
                        hint -> assertThat(hint).contains("1.2.0.3"),
                        hint -> assertThat(hint).contains("pieces twice"),
                        hint -> assertThat(hint).contains("GAME_END"),
                        hint -> assertThat(hint).contains("keep-alive"));
    }

    @Test
    void aClientThatFollowsTheSpecificationGetsNoHint() {
        Puppet alice = loadAlone(Revision.LATEST);
        alice.link.sendKeepAlives(true);
        alice.say(LOADED, new GiveNewPieces(3, 7));
        bed.network.runFor(Duration.ofSeconds(70));
        alice.link.close();
        bed.settle();

        assertThat(hints()).isEmpty();
    }

    @Test
    void noOriginalSpeaksRevision11() {
        loadAlone(Revision.V1_1_0_1);
        bed.network.runFor(Duration.ofSeconds(70));

        assertThat(hints()).isEmpty();
    }

    @Test
    void aCompatibleServerGivesNoHint() {
        bed = ServerFixture.withServer(true);
        joinAsJava();
        loadAlone(Revision.V1_2_0_3);
        bed.network.runFor(Duration.ofSeconds(70));

        assertThat(hints()).isEmpty();
    }
}
