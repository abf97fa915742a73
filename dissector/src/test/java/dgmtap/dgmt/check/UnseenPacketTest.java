package dgmtap.dgmt.check;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.scene.Actor;
import dgmtap.scene.Scene;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Lawful sessions whose capture lacks a packet that leaves no gap behind. */
class UnseenPacketTest {
    private final Scene scene = new Scene(Revision.LATEST);
    private final Actor alice = scene.alice();
    private final Actor bob = scene.bob();

    @Test
    void aClientWhoseResetIsMissingIsOwedNoNotice() {
        scene.gather(alice, bob);
        alice.hear(bob.departure());
        scene.waitMillis(20_000);
        alice.wire.hangUp();

        assertThat(scene.run().codes()).doesNotContain("no-reply");
    }

    @Test
    void aResetDoesNotProveThatBeginGameWasNeverSent() {
        scene.gather(alice, bob);
        scene.link();
        scene.load(Scene.PIECES);
        alice.hear(new BeginGame());
        scene.idle(2);
        bob.wire.reset();

        assertThat(scene.run().codes()).doesNotContain("out-of-state");
    }

    @Test
    void aReplyBeforeTheServersFirstCapturedFrameMayHaveBeenLost() {
        alice.greet();
        scene.segments.clear();
        alice.say(alice.login());
        int beforeReply = scene.segments.size();
        alice.hear(alice.loggedIn());
        scene.segments.subList(beforeReply, scene.segments.size()).clear();
        alice.ask(new GetLobbyList(), new LobbyList(List.of()));
        scene.waitMillis(20_000);
        alice.wire.hangUp();

        assertThat(scene.run().codes()).doesNotContain("no-reply");
    }

    @Test
    void aLobbyIdMayComeBackAfterAnUnseenRestartOfTheServer() {
        scene.gather(alice, bob);
        scene.link();
        bob.to(alice).hangUp();
        alice.wire.back().reset();
        scene.waitMillis(3000);
        scene.sessionId = 0x7a31c09e55d2b846L;
        scene.gather(alice, bob);
        scene.link();
        bob.to(alice).send(bob.chat("again"));
        alice.to(bob).send(alice.chat("again"));

        assertThat(scene.run().codes()).doesNotContain("session-id");
    }
}
