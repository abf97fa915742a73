package dgmtap.dgmt.check;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.finding.Finding;
import dgmtap.script.LobbySteps;
import dgmtap.script.ScriptedSession;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A client that asks for what its state does not allow is at fault, and so is a server that grants it. */
class GrantedRequestTest {
    private final ScriptedSession session = new ScriptedSession(Revision.LATEST);

    @Test
    void aLoginBeforeTheHello() {
        session.alice()
                .connect()
                .exchange(session.alice().login(), session.alice().loggedIn());
        assertBlamed("192.0.2.10:40000", "granted LOGIN from 192.0.2.10:40000 before a successful hello");
    }

    @Test
    void aSecondLobby() {
        session.formLobby(session.alice());
        session.alice()
                .exchange(session.alice().creation(4, null), new LobbyCreation(Answers.Creation.SUCCESS, 8, 0, 5));
        assertBlamed("Alice", "granted CREATE_LOBBY from Alice while it is in lobby 7");
    }

    @Test
    void aKickByAMember() {
        session.formLobby(session.alice(), session.bob(), session.carol());
        session.bob().sendToServer(new KickUserFromLobby(2));
        LobbySteps.remove(session, session.carol(), Answers.Status.KICKED);
        assertBlamed("Bob", "kicked Carol at the request of Bob, but only the creator, Alice, may kick");
    }

    private void assertBlamed(String client, String wording) {
        List<Finding> findings = session.run().findings();
        assertThat(findings)
                .map(finding -> finding.code() + " " + finding.culprit())
                .containsExactly("out-of-state " + client, "should-refuse server");
        assertThat(findings.get(1).message()).contains(wording);
    }
}
