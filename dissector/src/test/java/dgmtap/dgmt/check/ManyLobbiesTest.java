package dgmtap.dgmt.check;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.state.lobby.LobbyIndex;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.script.AnalysisResults;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A look-up gives only the newest lobbies that share a key. A game in an older one must be judged all the same. */
class ManyLobbiesTest {
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aGameIsFoundAmongNewerLobbiesWithItsId(boolean shareSession) {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.formLobby(session.alice(), session.bob());
        ScriptedPlayer other = session.carol();
        for (int i = 0; i < 2 * LobbyIndex.MAX_RESULTS; i++) {
            session.server = ScriptedSession.SERVER.withPort(2000 + i);
            long sessionId = shareSession ? ScriptedSession.SESSION_ID : -1 - i;
            other.logIn()
                    .exchange(
                            other.creation(4, null),
                            new ServerMessage.LobbyCreation(
                                    Answers.Creation.SUCCESS, ScriptedSession.LOBBY_ID, 0, sessionId));
        }
        session.link();
        session.load(ScriptedSession.PIECES);
        session.begin();
        session.idle(3);

        AnalysisResults outcome = session.run();

        assertThat(outcome.findingTexts()).isEmpty();
        assertThat(outcome.signaturesByVerdict()).containsExactly(8L, 0L, 0L);
    }
}
