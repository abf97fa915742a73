package dgmtap.reference.dgmt.peer.game;

import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.board.Placement;
import dgmtap.dgmt.board.Replay;
import dgmtap.dgmt.wire.Move;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.reference.dgmt.peer.context.PeerContext;
import dgmtap.reference.dgmt.peer.links.PeerLinks;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Checks opponents' rounds: that they come in order, that each has only one version, and that their moves are legal.
 * It drops an opponent that fails. It also applies the penalties for cleared rows to every board.
 */
final class RoundValidator {
    /** If this many rounds are waiting for a piece that the server has not dealt, the piece is taken to be made up. */
    private static final int MAX_WAITING_ROUNDS = 100;
    /** How many pieces a player may skip when it tops out. Whether it did is known only once its round is replayed. */
    private static final int MAX_SKIPPED_PIECES = 7;

    private final PeerContext context;
    private final PeerLinks links;
    private final Map<Integer, OpponentState> opponents;
    private final PieceSupply pieces;
    private final OwnBoard board;
    private final List<Integer> turnOrder;

    RoundValidator(
            PeerContext context,
            PeerLinks links,
            Map<Integer, OpponentState> opponents,
            PieceSupply pieces,
            OwnBoard board,
            List<Integer> announcedTurnOrder) {
        this.context = context;
        this.links = links;
        this.opponents = opponents;
        this.pieces = pieces;
        this.board = board;
        this.turnOrder = announcedTurnOrder.isEmpty()
                ? Stream.concat(Stream.of(links.membership().peerId()), opponents.keySet().stream())
                        .sorted()
                        .toList()
                : announcedTurnOrder;
    }

    /** Checks and records a round. Returns true if it is the opponent's next round, and broke no rule. */
    boolean admit(OpponentState opponent, SignedRound round, boolean isRelayed) {
        long next = opponent.rounds.lastNumber() + 1;
        SignedRound known = opponent.rounds.get(round.number());
        if (!isRelayed && (round.number() > next || round.number() <= opponent.lastDirectNumber)) {
            links.drop(opponent.member, "it sent round " + round.number() + " when round " + next + " was due");
            return false;
        }
        opponent.lastDirectNumber = isRelayed ? opponent.lastDirectNumber : round.number();
        if (known != null && !known.hash().equals(round.hash())) {
            reportEquivocation(opponent, known, round);
        }
        if (round.number() != next) {
            return false;
        }
        opponent.rounds.add(round);
        opponent.waitingRounds.add(round.round());
        replayWaitingRounds(opponent);
        return !opponent.member.isDropped();
    }

    /** Drops an opponent that signed two versions of one round, and relays both to all players as proof. */
    private void reportEquivocation(OpponentState opponent, SignedRound one, SignedRound other) {
        links.drop(opponent.member, "it signed two different versions of round " + one.number());
        for (OpponentState recipient : opponents.values()) {
            Stream.of(one, other).forEach(version -> links.relay(recipient.member, opponent.peerId(), version.frame()));
        }
    }

    /** Replays the opponent's rounds in order, up to the first that uses a piece which has not been dealt here yet. */
    void replayWaitingRounds(OpponentState opponent) {
        while (!opponent.waitingRounds.isEmpty() && !opponent.member.isDropped()) {
            Round round = opponent.waitingRounds.getFirst();
            if (!opponent.hasReplayFailed
                    && !round.moves().stream().allMatch(move -> pieces.get(move.pieceNumber()) != null)) {
                checkUndealtPieces(opponent, round);
                if (opponent.waitingRounds.size() > MAX_WAITING_ROUNDS) {
                    links.drop(
                            opponent.member, "in round " + round.number() + " it played a piece that was never dealt");
                }
                return;
            }
            opponent.waitingRounds.removeFirst();
            opponent.replay.beginRound(round.number());
            opponent.appending.beginRound(round.number());
            round.moves().forEach(move -> play(opponent, round.number(), move));
        }
    }

    /**
     * Drops an opponent whose undealt piece is far out of order. Otherwise a made-up piece number would delay all
     * later checks.
     */
    private void checkUndealtPieces(OpponentState opponent, Round round) {
        long next = opponent.nextPiece;
        for (Move move : round.moves()) {
            boolean isFarAhead = move.pieceNumber() > next + MAX_SKIPPED_PIECES;
            if (isFarAhead && pieces.get(move.pieceNumber()) == null && !checkOrder(opponent, move, next)) {
                return;
            }
            next = move.pieceNumber() + 1;
        }
    }

    private boolean checkOrder(OpponentState opponent, Move move, long next) {
        boolean isInOrder = move.pieceNumber() == next || opponent.replay.mayHaveToppedOut();
        if (!isInOrder) {
            links.drop(opponent.member, "it moved piece " + move.pieceNumber() + " when piece " + next + " was next");
        }
        return isInOrder;
    }

    private void play(OpponentState opponent, long round, Move move) {
        if (opponent.hasReplayFailed
                || opponent.member.isDropped()
                || !checkOrder(opponent, move, opponent.nextPiece)) {
            return;
        }
        opponent.nextPiece = move.pieceNumber() + 1;
        Placement placement = move.of(requireNonNull(pieces.get(move.pieceNumber())));
        String likelyCause = opponent.appending.play(opponent.member.name(), move.pieceNumber(), placement);
        Replay.Verdict verdict = opponent.replay.play(placement, knowsAttacksOn(opponent, round));
        if (verdict instanceof Replay.Played played) {
            attack(opponent.peerId(), round, played.clearedRows());
        } else if (likelyCause != null) {
            stopReplay(opponent, round, "the likely cause is that " + likelyCause);
        } else if (verdict instanceof Replay.Illegal illegal) {
            links.drop(
                    opponent.member,
                    "illegal move in round " + round + ": " + placement + ", but "
                            + illegal.flaw().reason());
        } else {
            stopReplay(opponent, round, "no known penalty rule explains " + placement);
        }
    }

    private void stopReplay(OpponentState opponent, long round, String reason) {
        opponent.hasReplayFailed = true;
        context.log("cannot follow " + opponent.member.name() + "'s board from round " + round + " on: " + reason);
    }

    /** Whether every round that could have sent this player penalty rows by the given round has been replayed. */
    private boolean knowsAttacksOn(OpponentState victim, long round) {
        return opponents.values().stream()
                .allMatch(other -> other == victim
                        || round < PenaltyRule.DELAY_ROUNDS
                        || (!other.hasReplayFailed
                                && other.waitingRounds.isEmpty()
                                && other.rounds.lastNumber() >= round - PenaltyRule.DELAY_ROUNDS));
    }

    /** Passes the rows that a player cleared to each board that the penalty rule makes a target. */
    void attack(int attackerId, long round, int clearedRows) {
        if (board.rule().hits(attackerId, links.membership().peerId(), turnOrder)) {
            board.attack(round, clearedRows);
        }
        for (OpponentState victim : opponents.values()) {
            if (victim.peerId() != attackerId) {
                Predicate<PenaltyRule> hits = rule -> rule.hits(attackerId, victim.peerId(), turnOrder);
                victim.replay.attack(round, clearedRows, hits);
                victim.appending.attack(round, clearedRows, hits);
            }
        }
    }
}
