package dgmtap.reference.dgmt.peer;

import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.board.Playfield;
import dgmtap.dgmt.wire.Move;
import java.util.Optional;

/** This player's board, and the pieces that its pilot puts on it. */
final class OwnBoard {
    private static final int MILLIS_PER_ROUND = 100;

    private final Playfield field;
    private final Pilot pilot;
    private long nextPiece;

    record Played(Move move, int clearedRows) {}

    OwnBoard(Peer peer, long sessionId) {
        this.field = new Playfield(peer.settings.style().rule(), sessionId);
        this.pilot = peer.person != null ? peer.person.pilot : new BotPilot(peer);
    }

    Optional<Played> play(long round, PieceSupply pieces) {
        field.beginRound(round);
        pieces.stockUpFor(nextPiece, round);
        return Optional.ofNullable(pieces.get(nextPiece))
                .flatMap(piece -> pilot.steer(round, field.board(), piece))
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
        return pilot.isStuck() || field.board().height() > Board.HEIGHT;
    }
}
