package dgmtap.reference.dgmt.peer.game;

import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.board.Placement;
import java.util.Optional;

/** Decides where the player's pieces go, and when. */
public interface MoveSource {
    /** Called once in each round with the current piece. Returns a legal placement, or nothing while it is falling. */
    Optional<Placement> nextPlacement(long round, Board board, Piece piece);

    /** Whether the current piece has no legal position, so that the player has topped out. */
    boolean isStuck();
}
