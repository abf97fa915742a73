package dgmtap.dgmt.board;

import java.util.List;

/**
 * Who gets penalty rows. They are never on the wire and the specification is silent, so each program has its own rule.
 * Under each, clearing n ≥ 2 rows sends n − 1 rows, due ten rounds later.
 */
public enum PenaltyRule {
    /** The C++ program: nobody. */
    NONE,
    /** The Java program: the next player in turn order. */
    RING,
    /** The C# program: every opponent. */
    ALL;

    /** The number of rounds between clearing rows and the penalty that this causes. */
    public static final int DELAY_ROUNDS = 10;

    /** Whether, under this rule, rows that the attacker clears send penalty rows to the victim. */
    public boolean hits(int attackerId, int victimId, List<Integer> turnOrder) {
        return attackerId != victimId
                && switch (this) {
                    case NONE -> false;
                    case RING ->
                        turnOrder.contains(attackerId)
                                && turnOrder.get((turnOrder.indexOf(attackerId) + 1) % turnOrder.size()) == victimId;
                    case ALL -> true;
                };
    }
}
