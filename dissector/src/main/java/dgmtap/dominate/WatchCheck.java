package dgmtap.dominate;

import static java.util.Objects.requireNonNullElse;

import dgmtap.bounded.LruMap;
import dgmtap.finding.CommonRules;
import dgmtap.history.MessageHistory;
import dgmtap.simple.Exchange;
import dgmtap.simple.Reading;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a client watches one game at a time, and that the server keeps to that game's options.
 *
 * <p>Messages of an earlier game may still be in flight, and do not name their game. So an option is relied on only if
 * all games that the client has been in share it.
 */
final class WatchCheck {
    private static final int MAX_GAMES = 100_000;
    private static final int MAX_CARDS = 5;

    private final LruMap<Long, Options> games = new LruMap<>(LruMap.Order.INSERTION, MAX_GAMES);
    private final MessageHistory<Opcode> history;

    /** The options that all of the client's games share; null before the first. */
    private @Nullable Options shared;

    /** The game that the client is certain to be watching. */
    private @Nullable Long watched;

    private String ownName = "";

    private record Options(boolean showsOwners, boolean limitsCards, boolean placesBeforeAttack) {
        static final Options UNKNOWN = new Options(false, false, false);

        Options and(Options other) {
            return new Options(
                    showsOwners && other.showsOwners,
                    limitsCards && other.limitsCards,
                    placesBeforeAttack && other.placesBeforeAttack);
        }
    }

    WatchCheck(MessageHistory<Opcode> history) {
        this.history = history;
    }

    void check(Opcode opcode, Exchange message) {
        if (message.origin().isClient()) {
            checkClient(opcode, message);
        } else {
            checkServer(opcode, message);
        }
    }

    private void checkClient(Opcode opcode, Exchange message) {
        switch (opcode) {
            case WATCH -> watch(message);
            case JOIN, NEWGAME -> {
                shared = Options.UNKNOWN;
                watched = null;
            }
            case PART -> {
                watched = null;
                message.describeClient("logged in");
            }
            default -> {}
        }
    }

    private void watch(Exchange message) {
        long id = message.fields().number("game_id");
        if (watched != null && watched != id && message.isTracked()) {
            message.accuse(
                    CommonRules.OUT_OF_STATE,
                    "opcode",
                    "asks for game " + id + " while it is watching game " + watched + ": send PART first",
                    history.latest(Opcode.WATCH));
        }
        Options options = requireNonNullElse(games.get(id), Options.UNKNOWN);
        shared = shared == null ? options : shared.and(options);
        watched = games.containsKey(id) ? id : null;
        message.describeClient("watching game " + id);
    }

    private void checkServer(Opcode opcode, Exchange message) {
        Reading fields = message.fields();
        Options options = message.isTracked() && shared != null ? shared : Options.UNKNOWN;
        switch (opcode) {
            case SUCCESS -> ownName = fields.text("nickname");
            case NEWGAME ->
                games.put(
                        fields.number("game_id"),
                        new Options(
                                fields.number("blind_map") == 0,
                                fields.number("inherit_cards") == 0,
                                fields.number("place_before_attack") != 0));
            case ENDGAME -> {
                games.remove(fields.number("game_id"));
                watched = games.containsKey(requireNonNullElse(watched, 0L)) ? watched : null;
            }
            // These may tell the client that its WATCH has failed.
            case REJECT, ERROR -> watched = null;
            case USER -> {
                if (fields.text("nickname").equals(ownName)
                        && !Objects.equals(watched, fields.number("watching_game_id"))) {
                    watched = null;
                }
            }
            case COUNTRY -> {
                if (options.showsOwners) {
                    RangeCheck.require(message, "owner_id", 0, RangeCheck.MAX_PLAYER_ID);
                    RangeCheck.require(message, "armies", 0, Integer.MAX_VALUE);
                }
            }
            case CARDCOUNT -> {
                if (options.limitsCards && fields.number("card_count") > MAX_CARDS) {
                    RangeCheck.require(message, "card_count", 0, MAX_CARDS);
                }
            }
            case DECIDE -> {
                if (options.placesBeforeAttack) {
                    message.accuse(
                            DominateRules.GAME_OPTION,
                            "opcode",
                            "offers a choice in a game in which armies are placed before attacks",
                            watched == null ? null : history.latest(Opcode.NEWGAME, watched));
                }
            }
            default -> {}
        }
    }
}
