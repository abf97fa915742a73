package dgmtap.reference.dgmt.peer;

import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.board.Placement;
import java.util.Optional;

/** Decides where the player's pieces go, and when. */
interface Pilot {
    /** Called each round with the piece that is due. Returns a legal placement once it has come to rest. */
    Optional<Placement> steer(long round, Board board, Piece piece);

    /** The piece has nowhere to go. */
    boolean isStuck();
}
