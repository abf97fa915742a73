package dgmtap.reference.dgmt.peer.game;

import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.board.Playfield;
import dgmtap.dgmt.wire.Move;
import dgmtap.reference.dgmt.peer.context.PeerContext;
import java.util.Optional;

/** This player's board. It turns the placements of a {@link MoveSource} into the moves of a ROUND. */
final class OwnBoard {
    private static final int MILLIS_PER_ROUND = 100;

    private final Playfield field;
    private final MoveSource moves;
    private long nextPiece;

    record Played(Move move, int clearedRows) {}

    OwnBoard(PeerContext context, long sessionId, MoveSource moves) {
        this.field = new Playfield(context.settings().style().rule(), sessionId);
        this.moves = moves;
    }

    /** Advances the board by one round. Returns the move, if a piece came to rest in it. */
    Optional<Played> play(long round, PieceSupply pieces) {
        field.beginRound(round);
        pieces.requestMoreIfLow(nextPiece, round);
        return Optional.ofNullable(pieces.get(nextPiece))
                .flatMap(piece -> moves.nextPlacement(round, field.board(), piece))
                .map(placement -> new Played(
                        new Move(
                                (round * MILLIS_PER_ROUND) & 0xFFFFFFFFL,
                                nextPiece++,
                                placement.orientation(),
                                placement.x(),
                                placement.y()),
                        field.play(placement)));
    }

    void attack(long round, int clearedRows) {
        field.attack(round, clearedRows);
    }

    Playfield field() {
        return field;
    }

    long nextPiece() {
        return nextPiece;
    }

    PenaltyRule rule() {
        return field.rule();
    }

    long lines() {
        return field.lines();
    }

    boolean hasToppedOut() {
        return moves.isStuck() || field.board().height() > Board.HEIGHT;
    }
}
