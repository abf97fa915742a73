package dgmtap.dgmt.check;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.scene.Actor;
import dgmtap.scene.Outcome;
import dgmtap.scene.Scene;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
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
        for (int i = 0; i < 2 * NewestIndex.MAX_RESULTS; i++) {
            scene.server = Scene.SERVER.withPort(2000 + i);
            long sessionId = shareSession ? Scene.SESSION_ID : i + 1;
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

    @Test
    void anIndexGivesTheNewestAndThenThoseThatTheyHid() {
        NewestIndex<String, Long> index = new NewestIndex<>(value -> value);
        LongStream.rangeClosed(0, NewestIndex.MAX_RESULTS).forEach(value -> index.add("key", value));

        assertThat(index.get("key")).hasSize(NewestIndex.MAX_RESULTS).endsWith(2L, 1L);
        index.remove("key", 1L);
        assertThat(index.get("key")).endsWith(2L, 0L);
    }
}
