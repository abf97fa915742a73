package dgmtap.dgmt.board;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An immutable board. Row 0 is the bottom; cells may stick out above row 19 when a player tops out. */
public final class Board {
    public static final int WIDTH = 10;
    public static final int HEIGHT = 20;
    public static final Board EMPTY = new Board(new long[0]);

    private static final List<Piece> PIECES = List.of(Piece.values());
    private static final int CELL_BITS = 4;
    private static final long FILLED = 0x8;
    private static final long PENALTY = 0xF;
    private static final long PENALTY_ROW = (1L << (CELL_BITS * WIDTH)) - 1;
    private static final long FULL_ROW = PENALTY_ROW / PENALTY * FILLED;
    /** No piece reaches higher, so what penalties push beyond this is gone. */
    private static final int CEILING = HEIGHT + 4;

    /** Four bits a cell, column 0 lowest: whether it is filled, and by which piece. The last row is never empty. */
    private final long[] rows;

    /** A board after a move, and how many rows the move cleared. */
    public record Outcome(Board board, int clearedRows) {}

    private Board(long[] rows) {
        int height = Math.min(rows.length, CEILING);
        while (height > 0 && rows[height - 1] == 0) {
            height--;
        }
        this.rows = Arrays.copyOf(rows, height);
    }

    /**
     * Returns why the placement is illegal, or null. The path of the piece is not checked, since slides are legal.
     */
    public Placement.@Nullable Flaw flawOf(Placement placement) {
        Placement.Flaw flaw = placement.flawOnAnyBoard();
        if (flaw != null) {
            return flaw;
        }
        if (collides(placement, placement.y())) {
            return Placement.Flaw.OVERLAPS;
        }
        return collides(placement, placement.y() - 1) ? null : Placement.Flaw.FLOATS;
    }

    /** Where the piece comes to rest if it falls straight down from above the stack. */
    public Placement dropped(Placement placement) {
        int y = height();
        while (!collides(placement, y - 1)) {
            y--;
        }
        return placement.atHeight(y);
    }

    /** Plays a legal placement, and clears full rows at once. */
    public Outcome place(Placement placement) {
        long[] next = Arrays.copyOf(rows, CEILING);
        for (Piece.Cell cell : placement.cells()) {
            next[placement.y() + cell.y()] |=
                    (FILLED | PIECES.indexOf(placement.piece())) << (CELL_BITS * (placement.x() + cell.x()));
        }
        int kept = 0;
        for (long row : next) {
            if ((row & FULL_ROW) != FULL_ROW) {
                next[kept++] = row;
            }
        }
        return new Outcome(new Board(Arrays.copyOf(next, kept)), CEILING - kept);
    }

    /** Returns this board with penalty rows pushed under the stack, each full except for the given column. */
    public Board raised(int[] holesBottomFirst) {
        long[] next = new long[holesBottomFirst.length + rows.length];
        for (int y = 0; y < holesBottomFirst.length; y++) {
            next[y] = PENALTY_ROW & ~(PENALTY << (CELL_BITS * holesBottomFirst[y]));
        }
        System.arraycopy(rows, 0, next, holesBottomFirst.length, rows.length);
        return new Board(next);
    }

    public boolean isFilled(int x, int y) {
        return cell(x, y) != 0;
    }

    /** Null for a cell that is empty, or of a penalty row. */
    @Nullable
    Piece pieceAt(int x, int y) {
        long cell = cell(x, y);
        return cell == 0 || cell == PENALTY ? null : PIECES.get((int) (cell - FILLED));
    }

    private long cell(int x, int y) {
        return y < rows.length ? (rows[y] >> (CELL_BITS * x)) & PENALTY : 0;
    }

    public int height() {
        return rows.length;
    }

    /** The occupied rows, top first, in {@code #} and {@code .}. */
    public List<String> picture() {
        List<String> picture = new ArrayList<>();
        for (int y = rows.length - 1; y >= 0; y--) {
            StringBuilder row = new StringBuilder();
            for (int x = 0; x < WIDTH; x++) {
                row.append(isFilled(x, y) ? '#' : '.');
            }
            picture.add(row.toString());
        }
        return picture;
    }

    private boolean collides(Placement placement, int y) {
        for (Piece.Cell cell : placement.cells()) {
            if (y < 0 || isFilled(placement.x() + cell.x(), y + cell.y())) {
                return true;
            }
        }
        return false;
    }
}
