package dgmtap.dgmt.check;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Lawful sessions whose capture lacks a packet that leaves no gap behind. */
class UnseenPacketTest {
    private final ScriptedSession session = new ScriptedSession(Revision.LATEST);
    private final ScriptedPlayer alice = session.alice();
    private final ScriptedPlayer bob = session.bob();

    @Test
    void aClientWhoseResetIsMissingIsOwedNoNotice() {
        session.formLobby(alice, bob);
        alice.receiveFromServer(bob.departure());
        session.waitMillis(20_000);
        alice.wire.hangUp();

        assertThat(session.run().codes()).doesNotContain("no-reply");
    }

    @Test
    void aResetDoesNotProveThatBeginGameWasNeverSent() {
        session.formLobby(alice, bob);
        session.link();
        session.load(ScriptedSession.PIECES);
        alice.receiveFromServer(new BeginGame());
        session.idle(2);
        bob.wire.reset();

        assertThat(session.run().codes()).doesNotContain("out-of-state");
    }

    @Test
    void aReplyBeforeTheServersFirstCapturedFrameMayHaveBeenLost() {
        alice.greet();
        session.segments.clear();
        alice.sendToServer(alice.login());
        int beforeReply = session.segments.size();
        alice.receiveFromServer(alice.loggedIn());
        session.segments.subList(beforeReply, session.segments.size()).clear();
        alice.exchange(new GetLobbyList(), new LobbyList(List.of()));
        session.waitMillis(20_000);
        alice.wire.hangUp();

        assertThat(session.run().codes()).doesNotContain("no-reply");
    }

    @Test
    void aLobbyIdMayComeBackAfterAnUnseenRestartOfTheServer() {
        session.formLobby(alice, bob);
        session.link();
        bob.to(alice).hangUp();
        alice.wire.back().reset();
        session.waitMillis(3000);
        session.sessionId = 0x7a31c09e55d2b846L;
        session.formLobby(alice, bob);
        session.link();
        bob.to(alice).send(bob.chat("again"));
        alice.to(bob).send(alice.chat("again"));

        assertThat(session.run().codes()).doesNotContain("session-id");
    }
}
