package dgmtap.dgmt.check.round;

import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.diagnosis.MoveDiagnosis;
import dgmtap.dgmt.state.game.MoveProblem;
import dgmtap.dgmt.state.game.Player;
import dgmtap.dgmt.state.peer.TrackedRound;
import dgmtap.dgmt.wire.Move;
import java.util.List;

/** Reports the moves of a round that could not be replayed on their player's board. */
public final class MoveCheck implements RoundCheck {

    private static final String LIKELY_CAUSE = "; likely cause: ";

    @Override
    public void check(CheckedMessage checked, TrackedRound round) {
        List<MoveProblem> problems = round.moveProblems();
        for (int i = 0; i < problems.size(); i++) {
            report(checked, round, problems.get(i));
        }
    }

    private static void report(CheckedMessage checked, TrackedRound round, MoveProblem problem) {
        Player player = round.player();
        Move move = round.message().moves().get(problem.index());
        String path = "moves." + problem.index();
        String start =
                "in round " + round.message().number() + " " + player.name() + " plays piece " + move.pieceNumber();
        if (problem instanceof MoveProblem.NotDealt) {
            String message = start + ", which the server had not dealt to " + player.name();
            checked.addUnlessGap(
                    requireNonNull(player.membership()).client(),
                    checked.finding(DgmtRules.PIECE_NOT_DEALT, path + ".piece_number", message));
        } else if (problem instanceof MoveProblem.OutOfSequence sequence) {
            long next = sequence.expectedNumber();
            String message = start + ", but piece " + next + " is next";
            checked.addFinding(DgmtRules.PIECE_SEQUENCE, path + ".piece_number", message, next, move.pieceNumber());
        } else if (problem instanceof MoveProblem.OutOfBounds) {
            String where = " in orientation " + move.orientation() + " at x=" + move.x() + " y=" + move.y();
            checked.addFinding(DgmtRules.ILLEGAL_MOVE, path, start + where + ", but the limits are 3, 9 and 19");
        } else if (problem instanceof MoveProblem.Illegal illegal) {
            String advice = illegal.likelyCause() == null
                    ? MoveDiagnosis.hint(illegal.placement(), illegal.board())
                    : LIKELY_CAUSE + illegal.likelyCause();
            String message = start + ", " + illegal.placement() + ", but "
                    + illegal.flaw().reason() + advice;
            checked.addFinding(DgmtRules.ILLEGAL_MOVE, path, message);
        } else if (problem instanceof MoveProblem.Unexplained lost) {
            String message = start + ", " + lost.placement() + ", and no known penalty rule explains it: "
                    + lost.flaw().reason() + (lost.likelyCause() == null ? "" : LIKELY_CAUSE + lost.likelyCause());
            checked.add(checked.finding(DgmtRules.BOARD_LOST, path, message)
                    .blaming(null)
                    .about(player.name()));
        }
    }
}
