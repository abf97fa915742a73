package dgmtap.dominate;

import dgmtap.finding.Finding;
import dgmtap.simple.Exchange;
import dgmtap.simple.Reading;
import dgmtap.text.Sanitiser;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Users and games are announced before they are referred to. One that has gone may still be named, as messages cross.
 */
final class RosterCheck {
    private static final int MAX_KNOWN = 100_000;

    private final Set<String> users = new HashSet<>();
    /** Whether each is played blind. */
    private final Map<Long, Boolean> games = new HashMap<>();
    /** While a client is initialised, users and games may come in any order. */
    private final Map<Long, Finding> doubts = new LinkedHashMap<>();

    private @Nullable String ownName;
    private boolean isInitialised;
    /** Whether the game that is watched is known to show every country's owner. */
    private boolean showsOwners;

    private boolean hasWatchedBlind;

    void take(Opcode opcode, Exchange message) {
        Reading fields = message.fields();
        if (users.size() + games.size() > MAX_KNOWN
                || opcode.parameters(message.origin().isClient()).isEmpty()) {
            showsOwners &= opcode != Opcode.JOIN && opcode != Opcode.NEWGAME;
            return;
        }
        switch (opcode) {
            case SUCCESS -> ownName = key(fields.text("nickname"));
            case NEWUSER, ROBOT, PLAYER, REPLACE -> announce(opcode, message);
            case NEWGAME -> games.put(fields.number("game_id"), fields.number("blind_map") != 0);
            case GAME, ENDGAME -> requireGame(message, "game_id");
            case WATCH -> watch(message);
            case PART -> message.describeClient("logged in");
            case ENDUSER -> requireUser(message);
            case USER -> {
                requireUser(message);
                Stream.of("playing_game_id", "watching_game_id")
                        .filter(field -> fields.number(field) > 0)
                        .forEach(field -> requireGame(message, field));
            }
            case GLOBCHAT, GAMECHAT, MEMBERCHAT, WHISPER -> {
                requireUser(message);
                message.chat(
                        fields.text("nickname") + (opcode == Opcode.WHISPER ? " (whispers)" : ""), fields.text("text"));
            }
            case COUNTRY -> {
                if (showsOwners && message.isTracked()) {
                    message.requireRange("owner_id", 0, RangeCheck.MAX_PLAYER_ID);
                }
            }
            default -> {}
        }
    }

    private static String key(String nickname) {
        return nickname.toLowerCase(Locale.ROOT);
    }

    /** Robots and players who have lost their connection are no users, and may be named all the same. */
    private void announce(Opcode opcode, Exchange message) {
        String name = key(message.fields().text("nickname"));
        users.add(name);
        if (opcode == Opcode.NEWUSER && name.equals(ownName) && !isInitialised) {
            isInitialised = true;
            doubts.keySet().removeAll(games.keySet());
            doubts.values().stream().filter(any -> message.isTracked()).forEach(message::report);
            doubts.clear();
        }
    }

    /** Messages of a blind game may still be under way when the next is watched. */
    private void watch(Exchange message) {
        requireGame(message, "game_id");
        hasWatchedBlind |= games.getOrDefault(message.fields().number("game_id"), true);
        showsOwners = !hasWatchedBlind;
        message.describeClient("watching game " + message.fields().number("game_id"));
    }

    private void requireUser(Exchange message) {
        String name = message.fields().text("nickname");
        if (users.add(key(name)) && !key(name).equals(ownName) && ownName != null && message.isTracked()) {
            message.accuse(
                    DominateProtocol.UNKNOWN_REFERENCE,
                    "nickname",
                    "names " + Sanitiser.quote(name) + ", for whom no NEWUSER was sent");
        }
    }

    private void requireGame(Exchange message, String field) {
        long id = message.fields().number(field);
        if (games.containsKey(id) || ownName == null || !message.isTracked()) {
            return;
        }
        Finding finding = message.suspect(
                DominateProtocol.UNKNOWN_REFERENCE, field, "names game " + id + ", for which no NEWGAME was sent");
        if (!isInitialised && !message.type().equals("GAME") && doubts.size() < MAX_KNOWN) {
            doubts.putIfAbsent(id, finding);
        } else {
            games.put(id, true);
            message.report(finding);
        }
    }
}
