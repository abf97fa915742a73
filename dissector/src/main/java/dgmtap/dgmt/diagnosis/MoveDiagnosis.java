package dgmtap.dgmt.diagnosis;

import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.board.Placement;
import dgmtap.dgmt.state.game.Player;
import dgmtap.dgmt.state.game.RoundLog;
import dgmtap.dgmt.wire.Move;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Looks for what the sender of an illegal move may have meant. */
public final class MoveDiagnosis {
    /** Any slip in what the numbers mean shows within this many moves. */
    private static final int MAX_MOVES = 64;
    /** A slip has to explain this many moves from the illegal one on, unless the game has fewer. */
    private static final int MOVES_TO_EXPLAIN = 8;
    /** One changed move can fit by chance. */
    private static final int MIN_CHANGED_MOVES = 2;

    /** How many moves in a row are legal under a slip, and how many of those it changes. */
    private record Fit(MoveSlip slip, int moveCount, int changedCount) {}

    private MoveDiagnosis() {}

    /**
     * Replays a player's first moves under each typical slip, and returns the slip that explains the most of them with
     * the fewest changes. It has to explain all moves up to the illegal one, and several after it.
     */
    public static Optional<String> findSlip(Player player, long illegalPieceNumber) {
        List<Placement> sent = firstPlacements(player);
        if (illegalPieceNumber >= sent.size()) {
            return Optional.empty();
        }
        long needed = Math.min(sent.size(), illegalPieceNumber + MOVES_TO_EXPLAIN);
        return MoveSlip.ALL.stream()
                .map(slip -> replay(sent, slip))
                .filter(fit ->
                        fit.moveCount >= Math.max(needed, fit.slip.minMoves()) && fit.changedCount >= MIN_CHANGED_MOVES)
                .min(Comparator.comparingInt(Fit::moveCount).reversed().thenComparingInt(Fit::changedCount))
                .map(fit -> player.name() + "'s first " + fit.moveCount + " moves fit if " + fit.slip.description());
    }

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

    /** Returns the moves from piece 0 on, as far as the capture has them and their pieces. */
    private static List<Placement> firstPlacements(Player player) {
        List<Placement> placements = new ArrayList<>();
        for (List<RoundLog.Entry> versions : player.log().between(-1, Long.MAX_VALUE)) {
            for (Move move : versions.get(0).moves()) {
                Piece piece = player.game().dealtPieces().piece(move.pieceNumber());
                if (piece == null || move.pieceNumber() != placements.size() || placements.size() == MAX_MOVES) {
                    return placements;
                }
                placements.add(move.of(piece));
            }
        }
        return placements;
    }

    private static Fit replay(List<Placement> sent, MoveSlip slip) {
        Board board = Board.EMPTY;
        int count = 0;
        int changedCount = 0;
        for (Placement each : sent) {
            Placement meant = slip.meant().apply(each);
            if (board.flawOf(meant) != null) {
                break;
            }
            board = board.place(meant).board();
            count++;
            changedCount += coversSameCells(each, meant) ? 0 : 1;
        }
        return new Fit(slip, count, changedCount);
    }

    private static boolean coversSameCells(Placement sent, Placement meant) {
        return sent.orientation() < Piece.ORIENTATIONS
                && sent.x() == meant.x()
                && sent.y() == meant.y()
                && sent.cells().containsAll(meant.cells());
    }
}
