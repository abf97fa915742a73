package dgmtap.dgmt.board;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;

/** One player's board through a game, under one penalty rule. It is not thread-safe. */
public final class Playfield {
    /** This many penalties overflow any board, so further ones need not be kept. */
    private static final int MAX_PENALTIES = 256;

    private final PenaltyRule rule;
    private final Queue<Penalty> penalties = new PriorityQueue<>(Comparator.comparingLong(Penalty::dueRound));
    private Board board = Board.EMPTY;
    private int ringState;
    private long round;
    private long lines;

    private record Penalty(long dueRound, int rowCount) {}

    public Playfield(PenaltyRule rule, long sessionId) {
        this.rule = rule;
        this.ringState = (int) sessionId;
    }

    Playfield copy() {
        Playfield copy = new Playfield(rule, ringState);
        copy.penalties.addAll(penalties);
        copy.board = board;
        copy.round = round;
        copy.lines = lines;
        return copy;
    }

    /**
     * Schedules the penalty for rows that an opponent cleared. The caller checks that the rule hits this player.
     */
    public void attack(long attackRound, int clearedRows) {
        if (clearedRows >= 2 && penalties.size() < MAX_PENALTIES) {
            penalties.add(new Penalty(attackRound + PenaltyRule.DELAY_ROUNDS, clearedRows - 1));
        }
    }

    /** Moves on to a round. Under {@link PenaltyRule#ALL}, this is when penalty rows rise. */
    public void beginRound(long number) {
        round = number;
        if (rule == PenaltyRule.ALL) {
            applyDuePenalties();
        }
    }

    /** Plays a legal placement, and returns how many rows it cleared. */
    public int play(Placement placement) {
        Board.Outcome outcome = board.place(placement);
        board = outcome.board();
        lines += outcome.clearedRows();
        if (rule == PenaltyRule.RING) {
            applyDuePenalties();
        }
        return outcome.clearedRows();
    }

    /** Empties the board, as the C# program does for a player who tops out. */
    public void restart() {
        board = Board.EMPTY;
    }

    public PenaltyRule rule() {
        return rule;
    }

    public Board board() {
        return board;
    }

    /** Returns how many rows the player has cleared. */
    public long lines() {
        return lines;
    }

    private void applyDuePenalties() {
        while (!penalties.isEmpty() && penalties.element().dueRound <= round) {
            Penalty penalty = penalties.remove();
            board = board.raised(rule == PenaltyRule.RING ? ringHoles(penalty) : seededHoles(penalty));
        }
    }

    private int[] ringHoles(Penalty penalty) {
        int[] holes = new int[penalty.rowCount];
        for (int y = 0; y < holes.length; y++) {
            ringState = 18_000 * (ringState & 0xFFFF) + (ringState >> 16);
            holes[y] = Math.floorMod(ringState, Board.WIDTH);
        }
        return holes;
    }

    private static int[] seededHoles(Penalty penalty) {
        SubtractiveRandom random = new SubtractiveRandom((int) penalty.dueRound);
        int[] holes = new int[penalty.rowCount];
        for (int y = holes.length - 1; y >= 0; y--) {
            holes[y] = Math.floorMod(random.next(), Board.WIDTH);
        }
        return holes;
    }
}
