package dgmtap.reference.dgmt.peer.bot;

import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.board.Placement;
import java.util.Optional;
import java.util.Random;

/** Chooses where a piece goes, by trying every straight drop and scoring the board that it leaves. */
final class PlacementChooser {
    private static final int SPAWN_COLUMN = 4;

    private static final double LANDING_HEIGHT = -4.5;
    private static final double CLEARED_ROW = 3.4;
    private static final double ROW_EDGE = -3.2;
    private static final double COLUMN_EDGE = -9.3;
    private static final double HOLE = -7.9;
    private static final double WELL = -3.4;
    /** The largest random addition to a score. All players get the same pieces, and would otherwise play alike. */
    private static final double NOISE = 4;

    private final Random random;

    PlacementChooser(Random random) {
        this.random = random;
    }

    /** Returns the best drop within {@code reach} columns of where pieces appear, or nothing if none is legal. */
    Optional<Placement> choose(Board board, Piece piece, int reach) {
        Placement best = null;
        double bestValue = Double.NEGATIVE_INFINITY;
        for (int orientation = 0; orientation < Piece.ORIENTATIONS; orientation++) {
            for (int x = Math.max(0, SPAWN_COLUMN - reach); x <= Math.min(Board.WIDTH - 1, SPAWN_COLUMN + reach); x++) {
                Placement placement = board.dropped(new Placement(piece, orientation, x, 0));
                double value = board.flawOf(placement) == null ? value(board, placement) : Double.NEGATIVE_INFINITY;
                if (value > bestValue) {
                    best = placement;
                    bestValue = value;
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /** Scores a placement with the features of Pierre Dellacherie's algorithm. Higher is better. */
    private double value(Board before, Placement placement) {
        Board.Outcome outcome = before.place(placement);
        Board board = outcome.board();
        double middle = placement.y()
                + placement.cells().stream().mapToInt(Piece.Cell::y).average().orElseThrow();
        double value = LANDING_HEIGHT * middle + CLEARED_ROW * outcome.clearedRows() + NOISE * random.nextDouble();
        for (int x = 0; x <= Board.WIDTH; x++) {
            boolean isCovered = false;
            int wellDepth = 0;
            for (int y = Board.HEIGHT; y >= 0; y--) {
                boolean filled = isSolid(board, x, y);
                boolean left = isSolid(board, x - 1, y);
                wellDepth = !filled && left && isSolid(board, x + 1, y) ? wellDepth + 1 : 0;
                value += (filled != left ? ROW_EDGE : 0) + (filled != isSolid(board, x, y - 1) ? COLUMN_EDGE : 0);
                value += (!filled && isCovered ? HOLE : 0) + WELL * wellDepth;
                isCovered |= filled;
            }
        }
        return value;
    }

    private static boolean isSolid(Board board, int x, int y) {
        return x < 0 || x >= Board.WIDTH || y < 0 || board.isFilled(x, y);
    }
}
