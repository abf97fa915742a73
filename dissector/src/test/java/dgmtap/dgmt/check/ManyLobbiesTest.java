package dgmtap.dgmt.check;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.state.lobby.LobbyIndex;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.scene.Actor;
import dgmtap.scene.Outcome;
import dgmtap.scene.Scene;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A look-up gives only the newest lobbies that share a key. A game in an older one must be judged all the same. */
class ManyLobbiesTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aGameIsFoundAmongNewerLobbiesWithItsId(boolean shareSession) {
        Scene scene = new Scene(Revision.LATEST);
        scene.gather(scene.alice(), scene.bob());
        Actor other = scene.carol();
        for (int i = 0; i < 2 * LobbyIndex.MAX_RESULTS; i++) {
            scene.server = Scene.SERVER.withPort(2000 + i);
            long sessionId = shareSession ? Scene.SESSION_ID : -1 - i;
            other.logIn()
                    .ask(
                            other.creation(4, null),
                            new ServerMessage.LobbyCreation(Answers.Creation.SUCCESS, Scene.LOBBY_ID, 0, sessionId));
        }
        scene.link();
        scene.load(Scene.PIECES);
        scene.begin();
        scene.idle(3);

        Outcome outcome = scene.run();

        assertThat(outcome.said()).isEmpty();
        assertThat(outcome.signaturesByVerdict()).containsExactly(8L, 0L, 0L);
    }
}
