package dgmtap.dgmt.check;

import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.board.Placement;
import dgmtap.dgmt.wire.Move;
import dgmtap.finding.Rule;
import org.jspecify.annotations.Nullable;

/**
 * Words the findings about one move. Each method returns why the replay stops.
 *
 * @param exhibit null if the move's message has been given out already
 */
record MoveReport(@Nullable Exhibit exhibit, String player, long round, int index, Move move) {
    private static final String LIKELY_CAUSE = "; likely cause: ";

    String notDealt(Absences absences) {
        if (exhibit != null) {
            String message = start() + ", which the server had not dealt to " + player;
            absences.report(exhibit, exhibit.finding(DgmtRules.PIECE_NOT_DEALT, path(".piece_number"), message));
        }
        return "round " + round + " has a piece that the capture does not show being dealt";
    }

    String outOfSequence(long expected) {
        if (exhibit != null) {
            String message = start() + ", but piece " + expected + " is next";
            exhibit.accuse(DgmtRules.PIECE_SEQUENCE, path(".piece_number"), message, expected, move.pieceNumber());
        }
        return "round " + round + " has a piece out of sequence";
    }

    String illegal(Placement placement, Placement.Flaw flaw, Board board, @Nullable String likelyCause) {
        String advice = likelyCause == null ? hint(placement, board) : LIKELY_CAUSE + likelyCause;
        accuse(DgmtRules.ILLEGAL_MOVE, "", ", " + placement + ", but " + flaw.reason() + advice);
        return "round " + round + " has an illegal move";
    }

    String lost(Placement placement, Placement.Flaw flaw, @Nullable String likelyCause) {
        if (exhibit != null) {
            String message = start() + ", " + placement + ", and no known penalty rule explains it: " + flaw.reason()
                    + (likelyCause == null ? "" : LIKELY_CAUSE + likelyCause);
            exhibit.add(exhibit.finding(DgmtRules.BOARD_LOST, path(""), message)
                    .blaming(null)
                    .about(player));
        }
        return "no known penalty rule explains round " + round;
    }

    /** What can be said without knowing the piece or the board. */
    void checkBounds() {
        if (move.orientation() >= Piece.ORIENTATIONS || move.x() >= Board.WIDTH || move.y() >= Board.HEIGHT) {
            String where = " in orientation " + move.orientation() + " at x=" + move.x() + " y=" + move.y();
            accuse(DgmtRules.ILLEGAL_MOVE, "", where + ", but the limits are 3, 9 and 19");
        }
    }

    private static String hint(Placement placement, Board board) {
        if (placement.atHeight(0).flawOnAnyBoard() != null) {
            return "";
        }
        Placement dropped = board.dropped(placement);

        boolean fromTop = placement.y() == Board.HEIGHT - 1 - dropped.y()
                || placement.y() == Board.HEIGHT - placement.height() - dropped.y();
        return "; dropped there it rests at y=" + dropped.y() + (fromTop ? ": is Y counted from the top?" : "");
    }

    private void accuse(Rule rule, String field, String problem) {
        if (exhibit != null) {
            exhibit.accuse(rule, path(field), start() + problem);
        }
    }

    private String start() {
        return "in round " + round + " " + player + " plays piece " + move.pieceNumber();
    }

    private String path(String field) {
        return "moves." + index + field;
    }
}
