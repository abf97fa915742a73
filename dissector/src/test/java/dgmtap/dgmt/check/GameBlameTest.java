package dgmtap.dgmt.check;

import static dgmtap.scene.Actor.move;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.scene.Actor;
import dgmtap.scene.Scene;
import dgmtap.scene.Wire;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Who is blamed when a fault in a game involves more than one party. */
class GameBlameTest {
    private final Scene scene = new Scene(Revision.LATEST);

    private List<String> blamed() {
        return scene.run().findings().stream()
                .map(finding -> finding.code() + " " + finding.culprit())
                .distinct()
                .toList();
    }

    @Test
    void aServerThatLetsAGuestStartIsAtFaultToo() {
        scene.gather(scene.alice(), scene.bob());
        scene.bob().ask(new StartGame(), new GameStarting(0));

        assertThat(blamed()).containsExactlyInAnyOrder("out-of-state Bob", "should-refuse server");
    }

    @Test
    void aServerThatRefusesAGuestIsNot() {
        scene.gather(scene.alice(), scene.bob());
        scene.bob().ask(new StartGame(), new GameStarting(0xFF));

        assertThat(blamed()).isEmpty();
    }

    @Test
    void aClientMayStillAnswerAfterTheServerHasBegunTooEarly() {
        scene.gather(scene.alice());
        scene.alice().hear(new LoadGame(Scene.PIECES, List.of())).hear(new BeginGame());
        scene.alice().say(new LoadedGame(Answers.Load.SUCCESS, List.of()));

        assertThat(blamed()).containsExactly("out-of-state server");
    }

    @Test
    void aLostClearDoesNotMakeItsVictimsMoveIllegal() {
        scene.play(scene.alice(), scene.bob());
        scene.round(scene.alice().turn(move(0, 0, 0), move(1, 2, 0), move(2, 4, 0), move(3, 6, 0)));
        scene.bob().broadcast(scene.bob().turn().round());
        Round clearing = scene.alice().turn(move(4, 8, 0)).round();
        Wire link = scene.alice().to(scene.bob());
        link.lose(link.frame(clearing));
        scene.alice().played(clearing);
        scene.idle(12);
        scene.round(scene.bob().turn(move(0, 0, 1)));

        assertThat(scene.run().codes()).containsExactly("capture-gap");
    }

    @Test
    void aPlayerNeedNotHashRoundsThatAreNotAuthentic() {
        scene.play(scene.alice(), scene.bob());
        for (int i = 0; i < 51; i++) {
            Round round = scene.bob().turn().round();
            scene.round(
                    scene.alice().turn(scene.alice().hashes().subList(0, 1)),
                    new Actor.Turn(
                            scene.bob(), round.withSignature(round.signature().withBitFlipped(7))));
        }

        assertThat(blamed()).containsExactly("signature-invalid Bob");
    }
}
