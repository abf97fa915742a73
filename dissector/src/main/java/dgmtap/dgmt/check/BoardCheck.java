package dgmtap.dgmt.check;

import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.board.AppendingReplay;
import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.BoardGrid;
import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.board.Placement;
import dgmtap.dgmt.board.Playfield;
import dgmtap.dgmt.board.Replay;
import dgmtap.dgmt.wire.Move;
import dgmtap.protocol.GameResult;
import dgmtap.protocol.Grid;
import dgmtap.protocol.Insight;
import dgmtap.stream.Moment;
import dgmtap.text.Words;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Replays one player's board, and judges each move. The first that cannot be played ends the replay. */
final class BoardCheck {
    /** How long a good copy of a doubtful round may take to turn up on another link. */
    private static final int ROUNDS_TO_WAIT = 20;

    private final Player player;
    private final Replay replay;
    private final AppendingReplay appending;
    private long lastRound = -1;
    private long roundCount;
    private long moveCount;
    private long nextPiece;
    /** Rounds were missing or set aside since the last move, so a piece number may jump. */
    private boolean mayLackMoves;
    /** A move was played that may not be the player's own, so the board proves nothing. */
    private boolean isDoubtful;

    private @Nullable String stopped;
    private @Nullable Placement illegalMove;
    private long shownRound = -1;

    BoardCheck(Player player, Replay replay) {
        this.player = player;
        this.replay = replay;
        this.appending = new AppendingReplay(replay);
    }

    /** The server has sent these pieces to this player. */
    void dealt(long offset, List<Piece> pieces) {
        appending.dealt(offset, pieces);
    }

    boolean hasPiecesFor(RoundLog.Entry entry) {
        Deal deal = player.game.deal();
        for (Move move : entry.moves) {
            if (deal.piece(move.pieceNumber()) == null || deal.wasWithheld(move.pieceNumber(), player, entry.moment)) {
                return stopped != null;
            }
        }
        return true;
    }

    void take(Exhibit exhibit, RoundLog.Entry entry, boolean isAccepted, boolean isOfThisGame) {
        long number = entry.number;
        if (!isAccepted) {
            mayLackMoves |= !entry.isAccepted();
            catchUp(Math.min(number - ROUNDS_TO_WAIT, lastRound + 3));
        } else if (number > lastRound) {
            catchUp(number);
            isDoubtful |= !isOfThisGame;
            play(entry, isOfThisGame ? exhibit : null);
        } else if (player.log.versionsOf(number).size() > 1) {
            isDoubtful = true;
        }
    }

    /** Plays the rounds before this one that were passed over. Their messages are gone, so nobody is accused. */
    void catchUp(long before) {
        for (List<RoundLog.Entry> versions : player.log.between(lastRound, before)) {
            RoundLog.Entry entry = versions.stream()
                    .filter(RoundLog.Entry::isAccepted)
                    .findFirst()
                    .orElse(versions.get(0));
            isDoubtful |= !entry.isAccepted() && !entry.moves.isEmpty();
            mayLackMoves |= !entry.isAccepted();
            play(entry, null);
        }
    }

    private void play(RoundLog.Entry entry, @Nullable Exhibit exhibit) {
        long number = entry.number;
        mayLackMoves |= number != lastRound + 1;
        lastRound = number;
        roundCount++;
        if (stopped == null) {
            replay.beginRound(number);
            appending.beginRound(number);
        }
        List<Move> moves = entry.moves;
        for (int i = 0; i < moves.size(); i++) {
            moveCount++;
            MoveReport report = new MoveReport(exhibit, player.name, number, i, moves.get(i));
            if (stopped == null) {
                stopped = play(moves.get(i), entry.moment, report);
            } else {
                report.checkBounds();
            }
        }
    }

    /** Returns why the replay stops, or null. */
    private @Nullable String play(Move move, Moment moment, MoveReport report) {
        Deal deal = player.game.deal();
        Piece piece = deal.piece(move.pieceNumber());
        if (deal.wasWithheld(move.pieceNumber(), player, moment)) {
            return report.notDealt(requireNonNull(player.seat).client().absences);
        } else if (move.pieceNumber() != nextPiece && mayLackMoves) {
            report.checkBounds();
            return "moves before round " + lastRound + " are missing";
        } else if (move.pieceNumber() != nextPiece && !replay.mayHaveToppedOut()) {
            return report.outOfSequence(nextPiece);
        } else if (piece == null || deal.isDisputed()) {
            report.checkBounds();
            return piece == null ? "its pieces are not in the capture" : "players were dealt different pieces";
        }
        Board before = replay.fields().get(0).board();
        Placement placement = move.of(piece);
        boolean attacksAreKnown = player.game.players().stream().allMatch(this::knowsAttacksOf);
        String likelyCause = appending.play(player.name, move.pieceNumber(), placement);
        Replay.Verdict verdict = replay.play(placement, attacksAreKnown);
        if (verdict instanceof Replay.Played played) {
            nextPiece = move.pieceNumber() + 1;
            mayLackMoves = false;
            attack(played.clearedRows());
            return null;
        } else if (verdict instanceof Replay.Illegal illegal && (!isDoubtful || placement.flawOnAnyBoard() != null)) {
            illegalMove = placement;
            return report.illegal(placement, illegal.flaw(), before, likelyCause);
        } else if (verdict instanceof Replay.Lost lost && !isDoubtful && attacksAreKnown) {
            return report.lost(placement, lost.flaw(), likelyCause);
        }
        return "round " + lastRound
                + (isDoubtful ? " follows doubtful ones" : " may follow penalties that are not known");
    }

    private boolean knowsAttacksOf(Player opponent) {
        BoardCheck other = opponent.board;
        long lastThatMatters = lastRound - PenaltyRule.DELAY_ROUNDS;
        return opponent == player
                || lastThatMatters < 0
                || (other.stopped == null
                        && (other.lastRound >= lastThatMatters
                                || (opponent.recipients.contains(player.peerId)
                                        && opponent.log
                                                .between(other.lastRound, lastThatMatters + 1)
                                                .isEmpty())));
    }

    private void attack(int clearedRows) {
        for (Player victim : player.game.players()) {
            if (victim != player) {
                Predicate<PenaltyRule> hits = rule -> rule.hits(player.peerId, victim.peerId, player.game.turnOrder());
                victim.board.replay.attack(lastRound, clearedRows, hits);
                victim.board.appending.attack(lastRound, clearedRows, hits);
            }
        }
    }

    /** Where a player's own moves leave the rule open, one that another player has shown is the best guess. */
    private Playfield likeliestField() {
        for (Playfield candidate : replay.fields()) {
            for (Player other : player.game.players()) {
                List<Playfield> left = other.board.replay.fields();
                if (left.size() == 1 && left.get(0).rule() == candidate.rule()) {
                    return candidate;
                }
            }
        }
        return replay.fields().get(0);
    }

    /** Puts the board on the message, if a round has been played since it was last shown. */
    void show(Exhibit exhibit) {
        if (lastRound == shownRound || player.peerId == Player.UNKNOWN_ID) {
            return;
        }
        shownRound = lastRound;
        Playfield field = likeliestField();
        List<BoardGrid.Overlay> marks = illegalMove == null || illegalMove.orientation() >= Piece.ORIENTATIONS
                ? List.of()
                : List.of(new BoardGrid.Overlay(illegalMove, Grid.Tile.FAULT));
        exhibit.note(new Insight.Snapshot(
                player.game.lobby().room(),
                player.game.number(),
                player.peerId,
                player.name,
                lastRound,
                new BoardGrid(field.board(), marks),
                field.lines(),
                stopped == null ? "" : "the replay stopped: " + stopped));
    }

    GameResult.Player result() {
        Playfield field = likeliestField();
        return new GameResult.Player(
                player.peerId,
                player.name,
                roundCount,
                moveCount,
                field.lines(),
                field.board().picture(),
                replay.fields().stream().map(each -> Words.label(each.rule())).toList(),
                stopped);
    }
}
