package dgmtap.dgmt.board;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The seven pieces, in the order of their IDs on the wire. */
public enum Piece {
    I("####"),
    J("#..", "###"),
    L("..#", "###"),
    O("##", "##"),
    S(".##", "##."),
    T(".#.", "###"),
    Z("##.", ".##");

    public static final int ORIENTATIONS = 4;

    @SuppressWarnings("ImmutableEnumChecker") // List.copyOf is immutable, but its type does not say so.
    private final List<List<Cell>> shapes;

    /** An offset from the bottom-left corner of the box around a piece. Y grows upwards. */
    public record Cell(int x, int y) {}

    Piece(String... rowsTopFirst) {
        List<Cell> cells = new ArrayList<>();
        for (int row = 0; row < rowsTopFirst.length; row++) {
            for (int x = 0; x < rowsTopFirst[row].length(); x++) {
                if (rowsTopFirst[row].charAt(x) == '#') {
                    cells.add(new Cell(x, rowsTopFirst.length - 1 - row));
                }
            }
        }
        shapes = Stream.iterate(List.copyOf(cells), Piece::turnedClockwise)
                .limit(ORIENTATIONS)
                .toList();
    }

    private static List<Cell> turnedClockwise(List<Cell> cells) {
        int right = cells.stream().mapToInt(Cell::x).max().orElseThrow();
        return cells.stream().map(cell -> new Cell(cell.y, right - cell.x)).toList();
    }

    /** The four cells after this many clockwise turns. */
    public List<Cell> cells(int orientation) {
        return shapes.get(orientation);
    }
}
