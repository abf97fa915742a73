package dgmtap.dgmt.state.game;

import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.Placement;
import org.jspecify.annotations.Nullable;

/** Why the move at {@code index} in a round could not be replayed. A {@code likelyCause} is null if none is known. */
public sealed interface MoveProblem {
    int index();

    /** The player's own server link shows that it did not have the piece. */
    record NotDealt(@Override int index) implements MoveProblem {}

    /** The piece number is not the next one. */
    record OutOfSequence(@Override int index, long expectedNumber) implements MoveProblem {}

    /** The piece or the board is unknown, but the position is impossible for any. */
    record OutOfBounds(@Override int index) implements MoveProblem {}

    /** No penalty rule could make the placement legal on the board. */
    record Illegal(
            @Override int index,
            Placement placement,
            Placement.Flaw flaw,
            Board board,
            @Nullable String likelyCause) implements MoveProblem {}

    /** No known penalty rule explains the placement, but an unknown one might. */
    record Unexplained(
            @Override int index,
            Placement placement,
            Placement.Flaw flaw,
            @Nullable String likelyCause) implements MoveProblem {}
}
