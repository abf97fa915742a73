package dgmtap.dgmt.check.round;

import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.game.GameRules;
import dgmtap.dgmt.diagnosis.CounterDiagnosis;
import dgmtap.dgmt.diagnosis.MoveDiagnosis;
import dgmtap.dgmt.state.game.DealtPieces;
import dgmtap.dgmt.state.game.MoveProblem;
import dgmtap.dgmt.state.game.Player;
import dgmtap.dgmt.state.game.ReceivedPieces;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.peer.TrackedRound;
import dgmtap.dgmt.wire.Move;
import dgmtap.finding.Evidence;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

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
            reportNotDealt(checked, player, move, path + ".piece_number", start);
        } else if (problem instanceof MoveProblem.OutOfSequence sequence) {
            long next = sequence.expectedNumber();
            String message = start + ", but piece " + next + " is next" + counterSlip(move, next);
            checked.addFinding(
                    DgmtRules.PIECE_SEQUENCE,
                    path + ".piece_number",
                    message,
                    next,
                    move.pieceNumber(),
                    player.log().movesBefore(round.message().number(), "the move before"));
        } else if (problem instanceof MoveProblem.OutOfBounds) {
            String where = " in orientation " + move.orientation() + " at x=" + move.x() + " y=" + move.y();
            checked.addFinding(DgmtRules.ILLEGAL_MOVE, path, start + where + ", but the limits are 3, 9 and 19");
        } else if (problem instanceof MoveProblem.Illegal illegal) {
            String advice = cause(player, move, illegal.likelyCause())
                    .orElseGet(() -> MoveDiagnosis.hint(illegal.placement(), illegal.board()));
            String message = start + ", " + illegal.placement() + ", but "
                    + illegal.flaw().reason() + advice;
            checked.add(checked.finding(DgmtRules.ILLEGAL_MOVE, path, message).citing(dealOf(player, move)));
        } else if (problem instanceof MoveProblem.Unexplained lost) {
            String message = start + ", " + lost.placement() + ", and no known penalty rule explains it: "
                    + lost.flaw().reason()
                    + cause(player, move, lost.likelyCause()).orElse("");
            checked.add(checked.finding(DgmtRules.BOARD_LOST, path, message)
                    .blaming(null)
                    .about(player.name())
                    .citing(dealOf(player, move)));
        }
    }

    /** If the server jumped over the piece unasked, the player had no lawful way to go on, and is not blamed. */
    private static void reportNotDealt(CheckedMessage checked, Player player, Move move, String path, String start) {
        Client client = requireNonNull(player.membership()).client();
        ReceivedPieces.Jump jump = player.pieces().jumpOver(move.pieceNumber());
        if (jump == null || player.game().dealtPieces().wasRequested(jump.offset())) {
            String message = start + ", which the server had not dealt to " + player.name()
                    + counterSlip(move, player.board().nextPieceNumber());
            checked.addUnlessGap(client, checked.finding(DgmtRules.PIECE_NOT_DEALT, path, message));
        } else if (player.game().areAllServerLinksTracked()
                && !CounterDiagnosis.isLittleEndian(jump.offset(), jump.firstMissing())) {
            String message = start + ", which " + client.serverName() + " jumped over: its NEW_PIECES in "
                    + jump.message().place().moment().packetName() + " has the offset " + jump.offset() + ", but piece "
                    + jump.firstMissing()
                    + " was next; send the number of the array's first piece, counted from 0";
            checked.addUnlessGap(
                    client,
                    checked.finding(GameRules.PIECE_OFFSET, path, message)
                            .blaming(client.serverName())
                            .inSection(GameRules.PIECE_OFFSET.section())
                            .comparing(jump.firstMissing(), jump.offset())
                            .citing(jump.message()));
        }
    }

    private static @Nullable Evidence dealOf(Player player, Move move) {
        DealtPieces.Dealt dealt = player.game().dealtPieces().firstDealt(move.pieceNumber());
        return dealt == null ? null : dealt.asEvidence();
    }

    private static String counterSlip(Move move, long expected) {
        return CounterDiagnosis.findSlip(move.pieceNumber(), expected)
                .map(slip -> ": " + slip)
                .orElse("");
    }

    private static Optional<String> cause(Player player, Move move, @Nullable String repeatedPieces) {
        return Optional.ofNullable(repeatedPieces)
                .or(() -> MoveDiagnosis.findSlip(player, move.pieceNumber()))
                .map(cause -> LIKELY_CAUSE + cause);
    }
}
