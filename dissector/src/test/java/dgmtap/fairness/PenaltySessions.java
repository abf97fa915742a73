package dgmtap.fairness;

import static dgmtap.fairness.LawfulSession.dgmt;

import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.Move;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.scene.Actor;
import dgmtap.scene.Scene;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Lawful games in which Alice clears two rows, so that Bob may get a penalty row. His later moves are legal only on the
 * board that results, so a capture that lacks Alice's move must not judge them.
 */
final class PenaltySessions {
    static final List<LawfulSession> ALL = List.of(
            dgmt("no penalty rows", Revision.V1_1_0_1, PenaltySessions::nobodyIsHit),
            dgmt("penalty rows for every opponent", Revision.V1_2_0_3, PenaltySessions::everybodyIsHit),
            dgmt("penalty rows for the next player", PenaltySessions::nextPlayerIsHit));

    private PenaltySessions() {}

    private static void nobodyIsHit(Scene scene) {
        scene.play(scene.alice(), scene.bob());
        attack(scene, scene.alice(), 0);
        scene.round(scene.bob().turn(Actor.move(0, 0, 0)));
        scene.round(scene.bob().turn(Actor.move(1, 4, 0)));
    }

    /** Bob strikes back from the top of his penalty row, and both report the scores. */
    private static void everybodyIsHit(Scene scene) {
        scene.play(scene.alice(), scene.bob());
        attack(scene, scene.alice(), 0);
        attack(scene, scene.bob(), 1);
        scene.round(scene.alice().turn(Actor.move(5, 0, 1)));
        scene.idle(1);
        GameEnd results = new GameEnd(List.of(new PlayerResult(0, 0, 2), new PlayerResult(1, 0, 2)));
        scene.members.forEach(member -> member.say(results));
    }

    /** The row comes after Bob's first move. Carol is not next in turn, so she gets none. */
    private static void nextPlayerIsHit(Scene scene) {
        scene.gather(scene.alice(), scene.bob(), scene.carol());
        scene.link();
        scene.alice().ask(new StartGame(), new GameStarting(GameStarting.SUCCESS));
        scene.members.forEach(member -> member.hear(new LoadGame(Scene.PIECES, List.of(0, 1, 2))));
        scene.members.forEach(member -> member.say(new LoadedGame(Answers.Load.SUCCESS, List.of())));
        scene.begin();
        attack(scene, scene.alice(), 0);
        scene.round(scene.bob().turn(Actor.move(0, 0, 0)), scene.carol().turn(Actor.move(0, 0, 0)));
        scene.round(scene.bob().turn(Actor.move(1, 4, 1)), scene.carol().turn(Actor.move(1, 4, 0)));
    }

    /** Fills two rows from this height with the attacker's first five pieces, and waits until the penalty is due. */
    private static void attack(Scene scene, Actor attacker, int y) {
        scene.round(attacker.turn(IntStream.range(0, 5)
                .mapToObj(piece -> Actor.move(piece, 2 * piece, y))
                .toArray(Move[]::new)));
        scene.idle(PenaltyRule.DELAY_ROUNDS - 1);
    }
}
