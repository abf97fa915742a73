package dgmtap.dominate;

import dgmtap.finding.CommonRules;
import dgmtap.history.MessageHistory;
import dgmtap.simple.Exchange;
import dgmtap.simple.Reading;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Checks that the server's messages about turns and battles agree with the players, map and attack that it announced.
 */
final class TurnCheck {
    private static final int MAX_COUNTRIES = 10_000;
    private static final int MAX_CARDS = 5;
    private static final List<String> ATTACK_DICE = List.of("attack_die_1", "attack_die_2", "attack_die_3");

    private final MapCheck map;
    private final MessageHistory<Opcode> history;

    /** For each announced player ID, whether the player is still in the game. */
    private final Map<Long, Boolean> players = new HashMap<>();

    /** The owners of the countries, where they are known. */
    private final Map<Long, Long> owners = new TreeMap<>();

    private @Nullable Reading attack;
    private boolean awaitsDice;

    /** Whether a step of the game was seen. Until then, a battle may be under way that began before the client came. */
    private boolean hasSeenStep;

    private String ownName = "";
    private boolean isPlayer;

    /** How many cards the client has received since anybody last exchanged some. */
    private int cardCount;

    TurnCheck(MapCheck map, MessageHistory<Opcode> history) {
        this.history = history;
        this.map = map;
    }

    void check(Opcode opcode, Exchange message) {
        Reading fields = message.fields();
        if (opcode == Opcode.STARTMAP || opcode == Opcode.PART || !map.isCurrent()) {
            owners.clear();
            attack = null;
            awaitsDice = false;
            hasSeenStep = false;
            cardCount = 0;
        }
        if (opcode == Opcode.EXCHANGE || opcode == Opcode.EXCHANGED) {
            cardCount = 0;
        }
        if (message.origin().isClient()) {
            return;
        } else if (opcode == Opcode.SUCCESS) {
            ownName = fields.text("nickname");
        } else if (opcode == Opcode.PLAYER) {
            isPlayer |= fields.text("nickname").equals(ownName);
            if (RangeCheck.isPlayerId(fields.number("player_id"))) {
                players.put(fields.number("player_id"), true);
            }
        } else if (map.isCurrent() && message.isTracked()) {
            checkInGame(opcode, message);
        }
        if (opcode == Opcode.ENDPLAYER || opcode == Opcode.REPLACE) {
            players.replace(fields.number("player_id"), opcode == Opcode.REPLACE);
            owners.values().removeIf(owner -> owner == fields.number("player_id"));
        }
    }

    private void checkInGame(Opcode opcode, Exchange message) {
        Reading fields = message.fields();
        switch (opcode) {
            case COUNTRY -> {
                owners.remove(fields.number("country_id"));
                if (RangeCheck.isPlayerId(fields.number("owner_id")) && owners.size() < MAX_COUNTRIES) {
                    owners.put(fields.number("country_id"), fields.number("owner_id"));
                }
            }
            case DECIDE, MORE, PLACE, EXCHANGE, EXCHANGED, WINNER -> {
                requirePlayer(message);
                hasSeenStep |= opcode == Opcode.DECIDE || opcode == Opcode.MORE || opcode == Opcode.PLACE;
            }
            case INIT, END -> {
                hasSeenStep = true;
                awaitsDice = false;
            }
            case ATTACK -> checkAttack(message);
            case DEFEND -> requireAttack(message, true);
            case DICE -> {
                requireAttack(message, hasSeenStep);
                if (attack != null && awaitsDice) {
                    checkDice(message, attack);
                }
                awaitsDice = false;
                hasSeenStep = true;
            }
            case TAKE -> checkTake(message);
            case CARD -> {
                if (++cardCount == MAX_CARDS + 1
                        && isPlayer
                        && players.values().stream().allMatch(isIn -> isIn)) {
                    message.accuse(
                            DominateRules.CONTRADICTION,
                            "opcode",
                            "gives the client a sixth card; the limit is five",
                            history.latest(Opcode.CARD));
                }
            }
            default -> {}
        }
    }

    private void requirePlayer(Exchange message) {
        long id = message.fields().number("player_id");
        if (!players.isEmpty() && RangeCheck.isPlayerId(id) && !players.getOrDefault(id, false)) {
            message.accuse(
                    DominateRules.UNKNOWN_REFERENCE,
                    "player_id",
                    "names player " + id
                            + (players.containsKey(id) ? " after its ENDPLAYER" : ", for whom no PLAYER was sent"),
                    history.latest(Opcode.ENDPLAYER, id));
            players.put(id, true);
        }
    }

    private void checkAttack(Exchange message) {
        attack = message.fields();
        awaitsDice = true;
        hasSeenStep = true;
        long from = attack.number("from_country_id");
        long to = attack.number("to_country_id");
        if (map.areApart(from, to)) {
            message.accuse(
                    DominateRules.CONTRADICTION,
                    "to_country_id",
                    "goes from country " + from + " to " + to + ", which the map does not make neighbours",
                    history.latest(Opcode.COUNTRYMAP, from));
        }
    }

    private void requireAttack(Exchange message, boolean isCertain) {
        if (isCertain && !awaitsDice) {
            message.accuse(CommonRules.OUT_OF_STATE, "opcode", "comes without an ATTACK before it");
            awaitsDice = true;
            attack = null;
        }
    }

    private void checkDice(Exchange dice, Reading announced) {
        Reading fields = dice.fields();
        long thrown = ATTACK_DICE.stream().filter(die -> fields.number(die) > 0).count();
        long expected = announced.number("dice_count");
        if (thrown != expected
                && expected >= 1
                && expected <= ATTACK_DICE.size()
                && fields.number("attack_die_1") > 0) {
            dice.report(dice.suspect(
                            DominateRules.CONTRADICTION,
                            ATTACK_DICE.get((int) Math.min(thrown, expected)),
                            "shows " + thrown + " of the attacker's dice, but ATTACK announced " + expected)
                    .comparing(expected, thrown)
                    .citing(history.latest(Opcode.ATTACK)));
        }
        if (isOwner(dice, "attacker_id", announced.number("from_country_id"))) {
            isOwner(dice, "defender_id", announced.number("to_country_id"));
        }
    }

    /** Reports a player who does not own the country that it fights for, and returns whether all is well. */
    private boolean isOwner(Exchange dice, String field, long country) {
        long player = dice.fields().number(field);
        long owner = owners.getOrDefault(country, player);
        if (owner != player && RangeCheck.isPlayerId(player)) {
            dice.report(dice.suspect(
                            DominateRules.CONTRADICTION,
                            field,
                            "has the " + field + " " + player + ", but country " + country + " belongs to player "
                                    + owner)
                    .comparing(owner, player)
                    .citing(history.latest(Opcode.COUNTRY, country))
                    .citing(history.latest(Opcode.ATTACK)));
        }
        return owner == player;
    }

    private void checkTake(Exchange take) {
        long from = take.fields().number("from_country_id");
        long to = take.fields().number("to_country_id");
        owners.remove(to);
        if (attack != null && (attack.number("from_country_id") != from || attack.number("to_country_id") != to)) {
            take.accuse(
                    DominateRules.CONTRADICTION,
                    "to_country_id",
                    "goes from country " + from + " to " + to + ", but the ATTACK went from "
                            + attack.number("from_country_id") + " to " + attack.number("to_country_id"),
                    history.latest(Opcode.ATTACK));
        }
    }
}
