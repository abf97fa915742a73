package dgmtap.dgmt.diagnosis;

import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.Placement;

/** Looks for what the sender of an illegal move may have meant. */
public final class MoveDiagnosis {
    private MoveDiagnosis() {}

    /** Returns words to append to the finding, which say where the piece would rest. They may be empty. */
    public static String hint(Placement placement, Board board) {
        if (placement.atHeight(0).flawOnAnyBoard() != null) {
            return "";
        }
        Placement dropped = board.dropped(placement);

        boolean fromTop = placement.y() == Board.HEIGHT - 1 - dropped.y()
                || placement.y() == Board.HEIGHT - placement.height() - dropped.y();
        return "; dropped there it rests at y=" + dropped.y() + (fromTop ? ": is Y counted from the top?" : "");
    }
}
