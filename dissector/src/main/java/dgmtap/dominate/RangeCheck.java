package dgmtap.dominate;

import dgmtap.finding.CommonRules;
import dgmtap.simple.Exchange;
import dgmtap.simple.Reading;
import dgmtap.text.Sanitiser;
import java.util.List;

/** Checks that player IDs, dice, cards and similar fields have values that the specification allows. */
final class RangeCheck {
    static final int MAX_PLAYER_ID = 5;

    private record Range(String field, int min, int max) {}

    /** The specification gives no value for a die that was not thrown, so both 0 and -1 are accepted. */
    private static final List<Range> RANGES = List.of(
            new Range("player_id", 0, MAX_PLAYER_ID),
            new Range("attacker_id", 0, MAX_PLAYER_ID),
            new Range("defender_id", 0, MAX_PLAYER_ID),
            new Range("player_count", 0, MAX_PLAYER_ID + 1),
            new Range("robot_count", 0, MAX_PLAYER_ID + 1),
            new Range("ghost_count", 0, MAX_PLAYER_ID + 1),
            new Range("client_count", 0, Integer.MAX_VALUE),
            new Range("position", 0, Integer.MAX_VALUE),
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
        Reading fields = message.fields();
        RANGES.stream()
                .filter(range -> fields.has(range.field))
                .forEach(range -> require(message, range.field, range.min, range.max));
        requireOneOf(message, "mask_kind", List.of("friend", "enemy"));
        requireOneOf(message, "source", List.of("world", "europe", "africa"));
        // A frame with a slip may have its numbers in the other byte order.
        if (fields.has("is_personal")
                && fields.isUnderstood()
                && fields.bytes("is_personal").u32(0) > 1) {
            message.accuse(
                    CommonRules.OUT_OF_RANGE,
                    "is_personal",
                    "has the is_personal " + (int) fields.bytes("is_personal").u32(0) + ", which must be 0 or 1");
        }
    }

    static boolean isPlayerId(long number) {
        return number >= 0 && number <= MAX_PLAYER_ID;
    }

    /** Reports a number outside its range, and says so if it would fit in the other byte order. */
    static void require(Exchange message, String field, int min, int max) {
        long value = message.fields().number(field);
        if (value >= min && value <= max) {
            return;
        }
        int swapped = Integer.reverseBytes((int) value);
        String allowed =
                min == max ? Integer.toString(min) : max == Integer.MAX_VALUE ? "at least " + min : min + " to " + max;
        String hint = swapped >= min && swapped <= Math.min(max, 0xFFFF) ? byteOrderHint(value) : "";
        message.report(message.suspect(
                        CommonRules.OUT_OF_RANGE,
                        field,
                        "has the " + field + " " + value + ", which must be " + allowed + hint)
                .comparing(allowed, value));
    }

    static String byteOrderHint(long value) {
        return "; it is " + Integer.reverseBytes((int) value) + " if read little-endian, but numbers are big-endian";
    }

    private static void requireOneOf(Exchange message, String field, List<String> allowed) {
        if (message.fields().has(field)
                && allowed.stream().noneMatch(message.fields().text(field)::equalsIgnoreCase)) {
            String found = Sanitiser.quote(message.fields().text(field));
            String expected = "one of " + String.join(", ", allowed);
            message.report(message.suspect(
                            CommonRules.OUT_OF_RANGE,
                            field,
                            "has the " + field + " " + found + ", which must be " + expected)
                    .comparing(expected, found));
        }
    }
}
