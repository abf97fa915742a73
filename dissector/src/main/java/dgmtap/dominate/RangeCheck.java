package dgmtap.dominate;

import dgmtap.simple.Exchange;
import java.util.List;

/** Checks that player IDs, dice, cards and similar numbers have values that the specification allows. */
final class RangeCheck {
    static final int MAX_PLAYER_ID = 5;

    private record Range(String field, int min, int max) {}

    /** The specification gives no value for a die that was not thrown, so both 0 and -1 are accepted. */
    private static final List<Range> RANGES = List.of(
            new Range("player_id", 0, MAX_PLAYER_ID),
            new Range("attacker_id", 0, MAX_PLAYER_ID),
            new Range("defender_id", 0, MAX_PLAYER_ID),
            new Range("dice_count", 1, 3),
            new Range("attack_die_1", 1, 6),
            new Range("attack_die_2", -1, 6),
            new Range("attack_die_3", -1, 6),
            new Range("defend_die_1", 1, 6),
            new Range("defend_die_2", -1, 6),
            new Range("card", 0, 3),
            new Range("reason", 0, 5),
            new Range("slot", 0, 4),
            new Range("on_timeout", 0, 2));

    private RangeCheck() {}

    static void check(Opcode opcode, Exchange message) {
        RANGES.stream()
                .filter(range -> message.fields().has(range.field))
                .forEach(range -> message.requireRange(range.field, range.min, range.max));
    }
}
