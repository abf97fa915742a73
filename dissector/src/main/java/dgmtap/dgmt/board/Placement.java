package dgmtap.dgmt.board;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where a piece came to rest: the bottom-left corner of the box around it. */
public record Placement(Piece piece, int orientation, int x, int y) {
    /** What is wrong with a placement. */
    public enum Flaw {
        NO_SUCH_ORIENTATION("there are only orientations 0 to 3"),
        TOO_HIGH("Y offsets run from 0 to 19"),
        OUTSIDE("it sticks out of the ten columns"),
        OVERLAPS("it overlaps the stack"),
        FLOATS("it rests on nothing");

        private final String reason;

        Flaw(String reason) {
            this.reason = reason;
        }

        public String reason() {
            return reason;
        }
    }

    /** Returns what makes the placement illegal whatever the board holds, or null. */
    public @Nullable Flaw flawOnAnyBoard() {
        if (orientation < 0 || orientation >= Piece.ORIENTATIONS) {
            return Flaw.NO_SUCH_ORIENTATION;
        }
        if (y < 0 || y >= Board.HEIGHT) {
            return Flaw.TOO_HIGH;
        }
        for (Piece.Cell cell : cells()) {
            if (x < 0 || x + cell.x() >= Board.WIDTH) {
                return Flaw.OUTSIDE;
            }
        }
        return null;
    }

    public List<Piece.Cell> cells() {
        return piece.cells(orientation);
    }

    public int width() {
        return 1 + cells().stream().mapToInt(Piece.Cell::x).max().orElseThrow();
    }

    public int height() {
        return 1 + cells().stream().mapToInt(Piece.Cell::y).max().orElseThrow();
    }

    public Placement atHeight(int newY) {
        return new Placement(piece, orientation, x, newY);
    }

    @Override
    public String toString() {
        return piece + " in orientation " + orientation + " at x=" + x + " y=" + y;
    }
}
