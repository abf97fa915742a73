package dgmtap.dgmt.state.game;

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
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Replays one player's board from its rounds. The first move that cannot be played ends the replay. */
public final class BoardTracker {
    /** How long a good copy of a doubtful round may take to turn up on another link. */
    private static final int ROUNDS_TO_WAIT = 20;

    private final Player player;
    private final Replay replay;
    private final AppendingReplay appending;
    private final ScoreHistory scores = new ScoreHistory();
    private long lastRound = -1;
    private long lastMoveRound = -1;
    private long roundCount;
    private long moveCount;
    private long nextPiece;
    /** Rounds were missing or set aside since the last move, so a piece number may jump. */
    private boolean mayLackMoves;
    /** A move was played that may not be the player's own, so the board proves nothing. */
    private boolean isDoubtful;

    private boolean hasAttacked;
    private @Nullable String stopped;
    private @Nullable Placement illegalMove;
    private long shownRound = -1;
    /** The problems of the round that is being played. It stays the shared empty list for a round without any. */
    private List<MoveProblem> problems = List.of();

    BoardTracker(Player player, Replay replay) {
        this.player = player;
        this.replay = replay;
        this.appending = new AppendingReplay(replay);
    }

    /** The server has sent these pieces to this player. */
    void addPieces(long offset, List<Piece> pieces) {
        appending.dealt(offset, pieces);
    }

    /** Whether the round need not wait for NEW_PIECES: its pieces were dealt, or the replay has stopped. */
    public boolean hasPiecesFor(RoundLog.Entry entry) {
        DealtPieces dealtPieces = player.game.dealtPieces();
        for (Move move : entry.moves) {
            if (dealtPieces.piece(move.pieceNumber()) == null
                    || dealtPieces.wasWithheld(move.pieceNumber(), player, entry.moment)) {
                return stopped != null;
            }
        }
        return true;
    }

    /**
     * Takes each copy of a round as it concludes, and returns the problems that its sender can be blamed for.
     *
     * @param isOfThisGame whether the round certainly belongs to this player's game
     */
    public List<MoveProblem> addRound(RoundLog.Entry entry, boolean isAccepted, boolean isOfThisGame) {
        long number = entry.number;
        if (!isAccepted) {
            mayLackMoves |= !entry.isAccepted();
            catchUp(Math.min(number - ROUNDS_TO_WAIT, lastRound + 3));
        } else if (number > lastRound) {
            catchUp(number);
            isDoubtful |= !isOfThisGame;
            play(entry);
            return isOfThisGame ? problems : List.of();
        } else if (player.log.versionsOf(number).size() > 1) {
            isDoubtful = true;
        }
        return List.of();
    }

    /** Plays the skipped rounds before this number. Their messages have been reported, so problems are ignored. */
    void catchUp(long before) {
        for (List<RoundLog.Entry> versions : player.log.between(lastRound, before)) {
            RoundLog.Entry entry = versions.stream()
                    .filter(RoundLog.Entry::isAccepted)
                    .findFirst()
                    .orElse(versions.get(0));
            isDoubtful |= !entry.isAccepted() && !entry.moves.isEmpty();
            mayLackMoves |= !entry.isAccepted();
            play(entry);
        }
    }

    private void play(RoundLog.Entry entry) {
        problems = List.of();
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
            lastMoveRound = number;
            if (stopped == null) {
                stopped = play(i, moves.get(i), entry.moment);
            } else {
                noteIfOutOfBounds(i, moves.get(i));
            }
        }
    }

    /** Returns why the replay stops, or null. */
    private @Nullable String play(int index, Move move, Moment moment) {
        DealtPieces dealtPieces = player.game.dealtPieces();
        Piece piece = dealtPieces.piece(move.pieceNumber());
        if (dealtPieces.wasWithheld(move.pieceNumber(), player, moment)) {
            addProblem(new MoveProblem.NotDealt(index));
            return "round " + lastRound + " has a piece that the capture does not show being dealt";
        } else if (move.pieceNumber() != nextPiece && mayLackMoves) {
            noteIfOutOfBounds(index, move);
            return "moves before round " + lastRound + " are missing";
        } else if (move.pieceNumber() != nextPiece && !replay.mayHaveToppedOut()) {
            addProblem(new MoveProblem.OutOfSequence(index, nextPiece));
            return "round " + lastRound + " has a piece out of sequence";
        } else if (piece == null || dealtPieces.isDisputed()) {
            noteIfOutOfBounds(index, move);
            return piece == null ? "its pieces are not in the capture" : "players were dealt different pieces";
        }
        Board before = replay.fields().get(0).board();
        Placement placement = move.of(piece);
        boolean attacksAreKnown = knowsAttacks(moment);
        String likelyCause = appending.play(player.name, move.pieceNumber(), placement);
        Replay.Verdict verdict = replay.play(placement, attacksAreKnown);
        if (verdict instanceof Replay.Played played) {
            nextPiece = move.pieceNumber() + 1;
            mayLackMoves = false;
            scores.add(lastRound, replay);
            attack(played.clearedRows());
            return null;
        } else if (verdict instanceof Replay.Illegal illegal && (!isDoubtful || placement.flawOnAnyBoard() != null)) {
            illegalMove = placement;
            addProblem(new MoveProblem.Illegal(index, placement, illegal.flaw(), before, likelyCause));
            return "round " + lastRound + " has an illegal move";
        } else if (verdict instanceof Replay.Lost lost && !isDoubtful && attacksAreKnown) {
            addProblem(new MoveProblem.Unexplained(index, placement, lost.flaw(), likelyCause));
            return "no known penalty rule explains round " + lastRound;
        }
        return "round " + lastRound
                + (isDoubtful ? " follows doubtful ones" : " may follow penalties that are not known");
    }

    /** Whether the capture shows every clear of an opponent's that can have sent this board penalty rows by now. */
    private boolean knowsAttacks(Moment moment) {
        long lastThatMatters = lastRound - PenaltyRule.DELAY_ROUNDS;
        for (Player opponent : player.game.players()) {
            if (opponent != player && !opponent.board.areClearsKnown(lastThatMatters, moment)) {
                return false;
            }
        }
        return player.game.arePlayersKnown() || lastThatMatters < 0;
    }

    /** Whether it is known what this player cleared up to a round. Silence proves nothing: the link may lag. */
    private boolean areClearsKnown(long round, Moment moment) {
        if (round < 0) {
            return true;
        }
        boolean sentNoMore = player.log.hasEnded() || player.log.isCompleteAt(moment.nanos());
        return stopped == null && !isDoubtful && !mayLackMoves && (lastRound >= round || (sentNoMore && isExact()));
    }

    private void attack(int clearedRows) {
        hasAttacked |= clearedRows >= 2;
        for (Player victim : player.game.players()) {
            if (victim != player) {
                Predicate<PenaltyRule> hits = rule -> rule.hits(player.peerId, victim.peerId, player.game.turnOrder());
                // If the victim's link ran ahead, its moves were replayed without the penalty that was due.
                victim.board.isDoubtful |=
                        clearedRows >= 2 && victim.board.lastMoveRound >= lastRound + PenaltyRule.DELAY_ROUNDS;
                victim.board.replay.attack(lastRound, clearedRows, hits);
                victim.board.appending.attack(lastRound, clearedRows, hits);
            }
        }
    }

    /** Whether every logged round has been replayed from the start of the game, and no move is in doubt. */
    public boolean isExact() {
        RoundLog.Entry last = player.log.last();
        return stopped == null
                && !isDoubtful
                && !mayLackMoves
                && !replay.hasRestarted()
                && lastRound == (last == null ? -1 : last.number);
    }

    /** Whether the player may have lost after its last round: its stack is high, or penalties may have raised it. */
    public boolean mayHaveLost() {
        return lastRound >= 0
                && (!isExact()
                        || replay.mayHaveToppedOut()
                        || player.game.players().stream()
                                .anyMatch(other ->
                                        other != player && (!other.board.isExact() || other.board.hasAttacked)));
    }

    /** Returns the number of the last round with a move, or -1. */
    public long lastMoveRound() {
        return lastMoveRound;
    }

    public long nextPieceNumber() {
        return nextPiece;
    }

    public ScoreHistory scores() {
        return scores;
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

    /** Returns a picture of the board, or null if no round has been played since the last one. */
    public Insight.@Nullable Snapshot takeSnapshot() {
        if (lastRound == shownRound || player.peerId == Player.UNKNOWN_ID) {
            return null;
        }
        shownRound = lastRound;
        Playfield field = likeliestField();
        List<BoardGrid.Overlay> marks = illegalMove == null || illegalMove.orientation() >= Piece.ORIENTATIONS
                ? List.of()
                : List.of(new BoardGrid.Overlay(illegalMove, Grid.Tile.FAULT));
        return new Insight.Snapshot(
                player.game.lobby().room(),
                player.game.number(),
                player.peerId,
                player.name,
                lastRound,
                new BoardGrid(field.board(), marks),
                field.lines(),
                stopped == null ? "" : "the replay stopped: " + stopped);
    }

    /** Returns the player's totals and final board, under the likeliest penalty rule. */
    public GameResult.Player result() {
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

    private void noteIfOutOfBounds(int index, Move move) {
        if (move.orientation() >= Piece.ORIENTATIONS || move.x() >= Board.WIDTH || move.y() >= Board.HEIGHT) {
            addProblem(new MoveProblem.OutOfBounds(index));
        }
    }

    private void addProblem(MoveProblem problem) {
        problems = problems.isEmpty() ? new ArrayList<>() : problems;
        problems.add(problem);
        player.markFaultyRound();
    }
}
