package dgmtap.peer;

import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.board.Placement;
import dgmtap.dgmt.board.Playfield;
import dgmtap.dgmt.wire.Move;
import java.util.Optional;
import java.util.Random;

/** This player's board, and when its next piece comes down. */
final class OwnBoard {
    private static final int FASTEST_ROUNDS_PER_PIECE = 3;
    private static final int SLOWEST_ROUNDS_PER_PIECE = 5;
    /** As pieces fall faster there is less time to move them sideways. So a game without a round limit has an end. */
    private static final int ROUNDS_PER_LEVEL = 250;

    private static final int MILLIS_PER_ROUND = 100;

    private final Peer peer;
    private final Playfield field;
    private final Bot bot;
    private long nextPiece;
    private long nextMoveRound = FASTEST_ROUNDS_PER_PIECE;
    private boolean isStuck;

    record Played(Move move, int clearedRows) {}

    OwnBoard(Peer peer, long sessionId) {
        this.peer = peer;
        this.field = new Playfield(peer.settings.style().rule(), sessionId);
        this.bot = new Bot(new Random(peer.random.nextLong()));
    }

    Optional<Played> play(long round, PieceSupply pieces) {
        field.beginRound(round);
        pieces.stockUpFor(nextPiece);
        Piece piece = pieces.get(nextPiece);
        if (piece == null || round < nextMoveRound) {
            return Optional.empty();
        }
        int reach = peer.settings.style().rounds() > 0 ? Board.WIDTH : (int) Math.max(0, 7 - round / ROUNDS_PER_LEVEL);
        Optional<Placement> choice = bot.choose(field.board(), piece, reach);
        isStuck = choice.isEmpty();
        nextMoveRound = round
                + FASTEST_ROUNDS_PER_PIECE
                + peer.random.nextInt(SLOWEST_ROUNDS_PER_PIECE - FASTEST_ROUNDS_PER_PIECE + 1);
        return choice.map(placement -> new Played(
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

    PenaltyRule rule() {
        return field.rule();
    }

    long lines() {
        return field.lines();
    }

    boolean hasToppedOut() {
        return isStuck || field.board().height() > Board.HEIGHT;
    }
}
