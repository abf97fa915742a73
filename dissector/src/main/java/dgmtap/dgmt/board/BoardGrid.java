package dgmtap.dgmt.board;

import dgmtap.protocol.Grid;
import java.util.List;

/**
 * A board as a picture, with pieces that are not part of it.
 *
 * @param overlay later ones cover earlier ones
 */
public record BoardGrid(Board board, List<Overlay> overlay) implements Grid {
    /** A piece that is drawn over the board, such as an illegal move. */
    public record Overlay(Placement placement, Tile tile) {
        boolean covers(int x, int y) {
            return placement.cells().contains(new Piece.Cell(x - placement.x(), y - placement.y()));
        }
    }

    public BoardGrid(Board board) {
        this(board, List.of());
    }

    /** The colours that the pieces have in most games. */
    public static Tile tileOf(Piece piece) {
        return switch (piece) {
            case I -> Tile.CYAN;
            case J -> Tile.BLUE;
            case L -> Tile.ORANGE;
            case O -> Tile.YELLOW;
            case S -> Tile.GREEN;
            case T -> Tile.PURPLE;
            case Z -> Tile.RED;
        };
    }

    @Override
    public int width() {
        return Board.WIDTH;
    }

    @Override
    public int height() {
        return Board.HEIGHT;
    }

    @Override
    public Tile tile(int x, int y) {
        Piece piece = board.pieceAt(x, y);
        Tile tile = piece != null ? tileOf(piece) : board.isFilled(x, y) ? Tile.GREY : Tile.EMPTY;
        for (Overlay each : overlay) {
            tile = each.covers(x, y) ? each.tile : tile;
        }
        return tile;
    }
}
