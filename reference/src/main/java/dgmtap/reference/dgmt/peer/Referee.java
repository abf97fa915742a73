package dgmtap.reference.dgmt.peer;

import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.board.Placement;
import dgmtap.dgmt.board.Replay;
import dgmtap.dgmt.wire.Move;
import dgmtap.dgmt.wire.PeerMessage.Round;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Holds opponents' rounds to their order, to each other and to the rules of the board, and hands out penalties. */
final class Referee {
    /** A piece that the server has still not dealt after so many further rounds never will be. */
    private static final int MAX_WAITING_ROUNDS = 100;
    /** A player may skip a few pieces on topping out, which shows only once the waiting round is played. */
    private static final int MAX_SKIPPED_PIECES = 7;

    private final Peer peer;
    private final Table table;
    private final Map<Integer, Opponent> opponents;
    private final PieceSupply pieces;
    private final OwnBoard board;
    private final List<Integer> turnOrder;

    Referee(
            Peer peer,
            Table table,
            Map<Integer, Opponent> opponents,
            PieceSupply pieces,
            OwnBoard board,
            List<Integer> given) {
        this.peer = peer;
        this.table = table;
        this.opponents = opponents;
        this.pieces = pieces;
        this.board = board;
        this.turnOrder = given.isEmpty()
                ? Stream.concat(Stream.of(table.place().peerId()), opponents.keySet().stream())
                        .sorted()
                        .toList()
                : given;
    }

    /** Returns whether the round is the opponent's next, and the opponent still in good standing. */
    boolean admit(Opponent opponent, SignedRound round, boolean isRelayed) {
        long next = opponent.history.lastNumber() + 1;
        SignedRound known = opponent.history.get(round.number());
        if (!isRelayed && (round.number() > next || round.number() <= opponent.lastDirectNumber)) {
            table.drop(opponent.fellow, "it sent round " + round.number() + " when round " + next + " was due");
            return false;
        }
        opponent.lastDirectNumber = isRelayed ? opponent.lastDirectNumber : round.number();
        if (known != null && !known.hash().equals(round.hash())) {
            expose(opponent, known, round);
        }
        if (round.number() != next) {
            return false;
        }
        opponent.history.add(round);
        opponent.unplayed.add(round.round());
        playWaitingRounds(opponent);
        return !opponent.fellow.isDropped;
    }

    /** The two signed versions are proof that anyone can check, so everyone gets them. */
    private void expose(Opponent opponent, SignedRound one, SignedRound other) {
        table.drop(opponent.fellow, "it signed two different versions of round " + one.number());
        for (Opponent witness : opponents.values()) {
            Stream.of(one, other).forEach(version -> table.relay(witness.fellow, opponent.peerId(), version.frame()));
        }
    }

    void playWaitingRounds(Opponent opponent) {
        while (!opponent.unplayed.isEmpty() && !opponent.fellow.isDropped) {
            Round round = opponent.unplayed.getFirst();
            if (!opponent.isBoardLost
                    && !round.moves().stream().allMatch(move -> pieces.get(move.pieceNumber()) != null)) {
                checkUndealtPieces(opponent, round);
                if (opponent.unplayed.size() > MAX_WAITING_ROUNDS) {
                    table.drop(
                            opponent.fellow, "in round " + round.number() + " it played a piece that was never dealt");
                }
                return;
            }
            opponent.unplayed.removeFirst();
            opponent.replay.beginRound(round.number());
            opponent.appending.beginRound(round.number());
            round.moves().forEach(move -> play(opponent, round.number(), move));
        }
    }

    /** Only a piece that is about due may be waited for, or a made-up number would put off every later check. */
    private void checkUndealtPieces(Opponent opponent, Round round) {
        long next = opponent.nextPiece;
        for (Move move : round.moves()) {
            boolean isFarAhead = move.pieceNumber() > next + MAX_SKIPPED_PIECES;
            if (isFarAhead && pieces.get(move.pieceNumber()) == null && !checkOrder(opponent, move, next)) {
                return;
            }
            next = move.pieceNumber() + 1;
        }
    }

    private boolean checkOrder(Opponent opponent, Move move, long next) {
        boolean isInOrder = move.pieceNumber() == next || opponent.replay.mayHaveToppedOut();
        if (!isInOrder) {
            table.drop(opponent.fellow, "it moved piece " + move.pieceNumber() + " when piece " + next + " was next");
        }
        return isInOrder;
    }

    private void play(Opponent opponent, long round, Move move) {
        if (opponent.isBoardLost || opponent.fellow.isDropped || !checkOrder(opponent, move, opponent.nextPiece)) {
            return;
        }
        opponent.nextPiece = move.pieceNumber() + 1;
        Placement placement = move.of(requireNonNull(pieces.get(move.pieceNumber())));
        String likelyCause = opponent.appending.play(opponent.fellow.name(), move.pieceNumber(), placement);
        Replay.Verdict verdict = opponent.replay.play(placement, knowsAttacksOn(opponent, round));
        if (verdict instanceof Replay.Played played) {
            attack(opponent.peerId(), round, played.clearedRows());
        } else if (likelyCause != null) {
            loseBoard(opponent, round, "the likely cause is that " + likelyCause);
        } else if (verdict instanceof Replay.Illegal illegal) {
            table.drop(
                    opponent.fellow,
                    "illegal move in round " + round + ": " + placement + ", but "
                            + illegal.flaw().reason());
        } else {
            loseBoard(opponent, round, "no known penalty rule explains " + placement);
        }
    }

    private void loseBoard(Opponent opponent, long round, String reason) {
        opponent.isBoardLost = true;
        peer.log("cannot follow " + opponent.fellow.name() + "'s board from round " + round + " on: " + reason);
    }

    private boolean knowsAttacksOn(Opponent victim, long round) {
        return opponents.values().stream()
                .allMatch(other -> other == victim
                        || round < PenaltyRule.DELAY_ROUNDS
                        || (!other.isBoardLost
                                && other.unplayed.isEmpty()
                                && other.history.lastNumber() >= round - PenaltyRule.DELAY_ROUNDS));
    }

    void attack(int attackerId, long round, int clearedRows) {
        if (board.rule().hits(attackerId, table.place().peerId(), turnOrder)) {
            board.attack(round, clearedRows);
        }
        for (Opponent victim : opponents.values()) {
            if (victim.peerId() != attackerId) {
                Predicate<PenaltyRule> hits = rule -> rule.hits(attackerId, victim.peerId(), turnOrder);
                victim.replay.attack(round, clearedRows, hits);
                victim.appending.attack(round, clearedRows, hits);
            }
        }
    }
}
