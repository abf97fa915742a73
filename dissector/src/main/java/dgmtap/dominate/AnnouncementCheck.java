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
 * Checks that users and games are announced before a message refers to them. One that has gone may still be named,
 * because messages can cross on the wire.
 */
final class AnnouncementCheck {
    private static final int MAX_KNOWN = 100_000;

    private final Set<String> users = new HashSet<>();
    /** For each announced game ID, whether the game has a blind map, which hides the owners of countries. */
    private final Map<Long, Boolean> games = new HashMap<>();
    /** Findings by game ID. During the initial list, users and games come in any order, so these wait for its end. */
    private final Map<Long, Finding> deferredFindings = new LinkedHashMap<>();

    private @Nullable String ownName;
    /** Whether the initial list of users and games is complete. It ends with the client's own NEWUSER. */
    private boolean isInitialised;
    /** Whether the game that is watched is known to show every country's owner. */
    private boolean showsOwners;

    private boolean hasWatchedBlind;

    void check(Opcode opcode, Exchange message) {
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

    /** Records a name. Robots and disconnected players are not users, but messages may name them too. */
    private void announce(Opcode opcode, Exchange message) {
        String name = key(message.fields().text("nickname"));
        users.add(name);
        if (opcode == Opcode.NEWUSER && name.equals(ownName) && !isInitialised) {
            isInitialised = true;
            deferredFindings.keySet().removeAll(games.keySet());
            deferredFindings.values().stream()
                    .filter(any -> message.isTracked())
                    .forEach(message::report);
            deferredFindings.clear();
        }
    }

    /**
     * Once a blind game has been watched, owners are never checked again, since its messages may still be in flight.
     */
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
        if (!isInitialised && !message.type().equals("GAME") && deferredFindings.size() < MAX_KNOWN) {
            deferredFindings.putIfAbsent(id, finding);
        } else {
            games.put(id, true);
            message.report(finding);
        }
    }
}
