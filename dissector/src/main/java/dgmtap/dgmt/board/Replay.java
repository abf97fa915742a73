package dgmtap.dgmt.board;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Rebuilds a player's board from its moves, under every penalty rule that still explains them. It is not
 * thread-safe.
 */
public final class Replay {
    /** A stack this high may block the next piece, after which a player may start again on an empty board. */
    private static final int TOP_OUT_HEIGHT = Board.HEIGHT - 3;
    /** This many legal moves that ignore an overdue penalty show that the player takes no penalties. */
    private static final int PROOF_MOVES = 3;

    private final boolean ruleIsGiven;
    private List<Playfield> fields;
    private long round;
    private long moveCount;
    private long lastAttackRound = -1;
    private int movesSinceAttack;
    private boolean restarted;

    /** What came of a move. After anything but {@link Played} the replay cannot go on. */
    public sealed interface Verdict {}

    /** The move was legal, and has been played. */
    public record Played(int clearedRows) implements Verdict {}

    /** No penalty, under any rule, could make this placement legal. */
    public record Illegal(Placement.Flaw flaw) implements Verdict {}

    /** No known rule explains it, but an unknown one might. */
    public record Lost(Placement.Flaw flaw) implements Verdict {}

    public Replay(Set<PenaltyRule> rules, long sessionId) {
        this.ruleIsGiven = rules.size() == 1;
        this.fields =
                rules.stream().sorted().map(r -> new Playfield(r, sessionId)).toList();
    }

    /** A copy that goes on independently. */
    Replay(Replay original) {
        this.ruleIsGiven = original.ruleIsGiven;
        this.fields = original.fields.stream().map(Playfield::copy).toList();
        this.round = original.round;
        this.moveCount = original.moveCount;
        this.lastAttackRound = original.lastAttackRound;
        this.movesSinceAttack = original.movesSinceAttack;
        this.restarted = original.restarted;
    }

    /** Records that an opponent cleared rows. {@code hits} says under which rules this board gets the penalty. */
    public void attack(long attackRound, int clearedRows, Predicate<PenaltyRule> hits) {
        if (clearedRows >= 2) {
            lastAttackRound = Math.max(lastAttackRound, attackRound);
            movesSinceAttack = 0;
            fields.stream().filter(f -> hits.test(f.rule())).forEach(f -> f.attack(attackRound, clearedRows));
        }
    }

    public void beginRound(long number) {
        round = number;
        fields.forEach(field -> field.beginRound(number));
    }

    /** Plays a move. Attacks are known if every opponent's clears have been passed to {@link #attack}. */
    public Verdict play(Placement placement, boolean attacksAreKnown) {
        List<Playfield> explaining = explaining(placement);
        if (explaining.isEmpty() && Board.EMPTY.flawOf(placement) == null && mayHaveToppedOut()) {
            explaining = fields.stream().filter(Replay::isHigh).toList();
            explaining.forEach(Playfield::restart);
            restarted = true;
        }
        if (explaining.isEmpty()) {
            Placement.Flaw flaw = requireNonNull(fields.get(0).board().flawOf(placement));
            return placement.flawOnAnyBoard() != null || isCertain(attacksAreKnown)
                    ? new Illegal(flaw)
                    : new Lost(flaw);
        }
        fields = explaining;
        moveCount++;
        if (round > lastAttackRound + 2 * PenaltyRule.DELAY_ROUNDS) {
            movesSinceAttack++;
        }
        int clearedRows = fields.get(0).play(placement);
        fields.stream().skip(1).forEach(field -> field.play(placement));
        return new Played(clearedRows);
    }

    /** Whether the stack is so high, under some rule, that the player may have lost and started again. */
    public boolean mayHaveToppedOut() {
        return fields.stream().anyMatch(Replay::isHigh);
    }

    /** Whether the player seems to have topped out and started again on an empty board. */
    public boolean hasRestarted() {
        return restarted;
    }

    /** Returns one board for each rule that still explains the moves. The list is never empty. */
    public List<Playfield> fields() {
        return fields;
    }

    public long moveCount() {
        return moveCount;
    }

    private List<Playfield> explaining(Placement placement) {
        return fields.stream().filter(f -> f.board().flawOf(placement) == null).toList();
    }

    private static boolean isHigh(Playfield field) {
        return field.board().height() >= TOP_OUT_HEIGHT;
    }

    private boolean isCertain(boolean attacksAreKnown) {
        boolean takesNoPenalties = fields.get(0).rule() == PenaltyRule.NONE;
        if (restarted) {
            return false;
        } else if (ruleIsGiven) {
            return takesNoPenalties || attacksAreKnown;
        }
        return attacksAreKnown && (lastAttackRound < 0 || (takesNoPenalties && movesSinceAttack >= PROOF_MOVES));
    }
}
