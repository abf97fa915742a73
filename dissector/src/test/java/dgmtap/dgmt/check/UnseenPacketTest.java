package dgmtap.dgmt.check;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.packet.TcpSegment;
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
    void aClientWhoseResetIsMissingIsNotOwedTheNoticeOfAJoin() {
        session.formLobby(alice);
        bob.logIn().exchange(bob.joining(""), bob.admission(4));
        session.waitMillis(20_000);
        bob.wire.hangUp();

        assertThat(session.run().codes()).doesNotContain("no-reply");
    }

    @Test
    void aCaptureOfOneClientsHostCannotRuleOutALoginElsewhere() {
        alice.logIn().sendToServer(new GetLobbyList()).wire.back().hangUp();

        assertThat(session.run().findings()).singleElement().satisfies(finding -> {
            assertThat(finding.culprit()).isNull();
            assertThat(finding.message()).contains("without sending LOBBY_LIST", "logged in from another host");
        });
    }

    @Test
    void aHashMayStandForALostRoundOfAPlayerWhoseNumbersLeap() {
        session.play(alice, bob);
        session.idle(1);
        int lost = 0;
        for (long number = 1; number <= 5; number++) {
            bob.nextRound = number << 24;
            ScriptedPlayer.Turn bobs = bob.turn();
            lost = number == 3 ? session.segments.size() : lost;
            session.round(bobs, alice.turn());
        }
        List<TcpSegment> later = session.segments.subList(lost, session.segments.size());
        later.remove(later.stream()
                .filter(segment -> !segment.payload().isEmpty())
                .findFirst()
                .orElseThrow());

        assertThat(session.run().codes()).contains("capture-gap").doesNotContain("round-hash-mismatch");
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
