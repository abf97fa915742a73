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
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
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

    private static void nobodyIsHit(ScriptedSession session) {
        session.play(session.alice(), session.bob());
        attack(session, session.alice(), 0);
        session.round(session.bob().turn(ScriptedPlayer.move(0, 0, 0)));
        session.round(session.bob().turn(ScriptedPlayer.move(1, 4, 0)));
    }

    /** Bob strikes back from the top of his penalty row, and both report the scores. */
    private static void everybodyIsHit(ScriptedSession session) {
        session.play(session.alice(), session.bob());
        attack(session, session.alice(), 0);
        attack(session, session.bob(), 1);
        session.round(session.alice().turn(ScriptedPlayer.move(5, 0, 1)));
        session.idle(1);
        GameEnd results = new GameEnd(List.of(new PlayerResult(0, 0, 2), new PlayerResult(1, 0, 2)));
        session.members.forEach(member -> member.sendToServer(results));
    }

    /** The row comes after Bob's first move. Carol is not next in turn, so she gets none. */
    private static void nextPlayerIsHit(ScriptedSession session) {
        session.formLobby(session.alice(), session.bob(), session.carol());
        session.link();
        session.alice().exchange(new StartGame(), new GameStarting(GameStarting.SUCCESS));
        session.members.forEach(
                member -> member.receiveFromServer(new LoadGame(ScriptedSession.PIECES, List.of(0, 1, 2))));
        session.members.forEach(member -> member.sendToServer(new LoadedGame(Answers.Load.SUCCESS, List.of())));
        session.begin();
        attack(session, session.alice(), 0);
        session.round(
                session.bob().turn(ScriptedPlayer.move(0, 0, 0)),
                session.carol().turn(ScriptedPlayer.move(0, 0, 0)));
        session.round(
                session.bob().turn(ScriptedPlayer.move(1, 4, 1)),
                session.carol().turn(ScriptedPlayer.move(1, 4, 0)));
    }

    /** Fills two rows from this height with the attacker's first five pieces, and waits until the penalty is due. */
    private static void attack(ScriptedSession session, ScriptedPlayer attacker, int y) {
        session.round(attacker.turn(IntStream.range(0, 5)
                .mapToObj(piece -> ScriptedPlayer.move(piece, 2 * piece, y))
                .toArray(Move[]::new)));
        session.idle(PenaltyRule.DELAY_ROUNDS - 1);
    }
}
