package dgmtap.reference.dgmt.peer;

import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.BoardGrid;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.board.Placement;
import dgmtap.protocol.Grid;
import dgmtap.reference.dgmt.peer.game.MoveSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A falling piece that a person moves with keys. A key that would put it in an illegal position is ignored. */
final class KeyboardMoves implements MoveSource {
    private static final int SLOWEST_ROUNDS_PER_ROW = 8;
    private static final int ROUNDS_PER_LEVEL = 300;
    private static final int MAX_QUEUED_KEYS = 16;
    /** The positions that are tried for a turned piece, in order, relative to where it is. */
    private static final List<Piece.Cell> TURN_OFFSETS = List.of(
            new Piece.Cell(0, 0),
            new Piece.Cell(-1, 0),
            new Piece.Cell(1, 0),
            new Piece.Cell(0, 1),
            new Piece.Cell(-2, 0),
            new Piece.Cell(2, 0));

    /** Keys that were pressed between one piece and the next. */
    private final Deque<HumanPlayer.Key> queuedKeys = new ArrayDeque<>();

    private Board board = Board.EMPTY;
    private @Nullable Placement falling;
    private long fellInRound;
    private boolean isLocked;
    private boolean isStuck;

    @Override
    public Optional<Placement> nextPlacement(long round, Board current, Piece piece) {
        board = current;
        if (falling == null) {
            Placement flat = new Placement(piece, 0, 0, 0);
            falling = new Placement(piece, 0, (Board.WIDTH - flat.width()) / 2, Board.HEIGHT - flat.height());
            fellInRound = round;
        }
        // Penalty rows may have pushed the stack up into the falling piece.
        while (board.flawOf(falling) == Placement.Flaw.OVERLAPS) {
            falling = falling.atHeight(falling.y() + 1);
        }
        isStuck = !fits(falling);
        while (!isStuck && !isLocked && !queuedKeys.isEmpty()) {
            press(queuedKeys.remove());
        }
        if (!isStuck && round - fellInRound >= Math.max(1, SLOWEST_ROUNDS_PER_ROW - round / ROUNDS_PER_LEVEL)) {
            fellInRound = round;
            isLocked |= !shift(0, -1);
        }
        if (isStuck || !isLocked) {
            return Optional.empty();
        }
        Placement resting = landing(requireNonNull(falling));
        falling = null;
        isLocked = false;
        return Optional.of(resting);
    }

    void press(HumanPlayer.Key key) {
        if (falling == null || isLocked || isStuck) {
            if (queuedKeys.size() < MAX_QUEUED_KEYS) {
                queuedKeys.add(key);
            }
            return;
        }
        switch (key) {
            case LEFT -> shift(-1, 0);
            case RIGHT -> shift(1, 0);
            case DOWN -> shift(0, -1);
            case TURN -> turn(falling, 1);
            case TURN_BACK -> turn(falling, -1);
            case DROP -> {
                falling = landing(falling);
                isLocked = true;
            }
        }
    }

    private boolean shift(int right, int up) {
        Placement from = requireNonNull(falling);
        return moveTo(new Placement(from.piece(), from.orientation(), from.x() + right, from.y() + up));
    }

    /** Rotates the piece around its centre, by the given number of quarter turns. */
    private void turn(Placement from, int quarters) {
        int orientation = Math.floorMod(from.orientation() + quarters, Piece.ORIENTATIONS);
        int narrowing = (from.width() - from.height()) / 2;
        for (Piece.Cell offset : TURN_OFFSETS) {
            if (moveTo(new Placement(
                    from.piece(), orientation, from.x() + narrowing + offset.x(), from.y() - narrowing + offset.y()))) {
                return;
            }
        }
    }

    private boolean moveTo(Placement target) {
        boolean fits = fits(target);
        falling = fits ? target : falling;
        return fits;
    }

    private boolean fits(Placement placement) {
        Placement.Flaw flaw = board.flawOf(placement);
        return flaw == null || flaw == Placement.Flaw.FLOATS;
    }

    private Placement landing(Placement from) {
        Placement at = from;
        while (fits(at.atHeight(at.y() - 1))) {
            at = at.atHeight(at.y() - 1);
        }
        return at;
    }

    /** The falling piece, and where it would land. */
    List<BoardGrid.Overlay> overlay() {
        return falling == null || isStuck
                ? List.of()
                : List.of(
                        new BoardGrid.Overlay(landing(falling), Grid.Tile.SHADOW),
                        new BoardGrid.Overlay(falling, BoardGrid.tileOf(falling.piece())));
    }

    @Override
    public boolean isStuck() {
        return isStuck;
    }
}
