package dgmtap.dgmt.check;

import static dgmtap.script.ScriptedPlayer.move;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.script.ScriptedDirection;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Who is blamed when a fault in a game involves more than one party. */
class GameBlameTest {
    private final ScriptedSession session = new ScriptedSession(Revision.LATEST);

    private List<String> blamed() {
        return session.run().findings().stream()
                .map(finding -> finding.code() + " " + finding.culprit())
                .distinct()
                .toList();
    }

    @Test
    void aServerThatLetsAGuestStartIsAtFaultToo() {
        session.formLobby(session.alice(), session.bob());
        session.bob().exchange(new StartGame(), new GameStarting(0));

        assertThat(blamed()).containsExactlyInAnyOrder("out-of-state Bob", "should-refuse server");
    }

    @Test
    void aServerThatRefusesAGuestIsNot() {
        session.formLobby(session.alice(), session.bob());
        session.bob().exchange(new StartGame(), new GameStarting(0xFF));

        assertThat(blamed()).isEmpty();
    }

    @Test
    void aClientMayStillAnswerAfterTheServerHasBegunTooEarly() {
        session.formLobby(session.alice());
        session.alice()
                .receiveFromServer(new LoadGame(ScriptedSession.PIECES, List.of()))
                .receiveFromServer(new BeginGame());
        session.alice().sendToServer(new LoadedGame(Answers.Load.SUCCESS, List.of()));

        assertThat(blamed()).containsExactly("out-of-state server");
    }

    @Test
    void aLostClearDoesNotMakeItsVictimsMoveIllegal() {
        session.play(session.alice(), session.bob());
        session.round(session.alice().turn(move(0, 0, 0), move(1, 2, 0), move(2, 4, 0), move(3, 6, 0)));
        session.bob().broadcast(session.bob().turn().round());
        Round clearing = session.alice().turn(move(4, 8, 0)).round();
        ScriptedDirection link = session.alice().to(session.bob());
        link.lose(link.frame(clearing));
        session.alice().played(clearing);
        session.idle(12);
        session.round(session.bob().turn(move(0, 0, 1)));

        assertThat(session.run().codes()).containsExactly("capture-gap");
    }

    @Test
    void aPlayerNeedNotHashRoundsThatAreNotAuthentic() {
        session.play(session.alice(), session.bob());
        for (int i = 0; i < 51; i++) {
            Round round = session.bob().turn().round();
            session.round(
                    session.alice().turn(session.alice().hashes().subList(0, 1)),
                    new ScriptedPlayer.Turn(
                            session.bob(), round.withSignature(round.signature().withBitFlipped(7))));
        }

        assertThat(blamed()).containsExactly("signature-invalid Bob");
    }
}
