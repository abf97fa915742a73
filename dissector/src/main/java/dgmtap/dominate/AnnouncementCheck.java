package dgmtap.dominate;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.history.MessageHistory;
import dgmtap.simple.Exchange;
import dgmtap.simple.Reading;
import dgmtap.stream.Moment;
import dgmtap.text.Sanitiser;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks the server's lists of users and games: each is announced once, before a message refers to it, and changes no
 * more after it has gone. Chat and a client's WATCH may still name one that has gone, because messages can cross.
 */
final class AnnouncementCheck {
    private static final int MAX_KNOWN = 100_000;

    /** The specification gives no time for the initial lists, so this one is generous. */
    private static final Duration INITIALISATION_TIMEOUT = Duration.ofSeconds(15);

    /** All names that may be used, in lower case. Robots and disconnected players are not users, but have names too. */
    private final Set<String> names = new HashSet<>();

    private final MessageHistory<Opcode> history;

    /** For each announced user, whether it is logged on. */
    private final Map<String, Boolean> users = new HashMap<>();

    /** For each announced game ID, whether the game still exists. */
    private final Map<Long, Boolean> games = new HashMap<>();

    /** The game IDs that were reported as unknown. Each is reported once. */
    private final Set<Long> reportedGames = new HashSet<>();

    /** Findings by game ID. During the initial list, users and games come in any order, so these wait for its end. */
    private final Map<Long, Finding> deferredFindings = new LinkedHashMap<>();

    private @Nullable String ownName;

    /** Whether the initial list of users and games is complete. It ends with the client's own NEWUSER. */
    private boolean isInitialised;

    /** What to report if that NEWUSER does not come. */
    private @Nullable Finding missingOwnUser;

    AnnouncementCheck(MessageHistory<Opcode> history) {
        this.history = history;
    }

    void check(Opcode opcode, Exchange message) {
        Reading fields = message.fields();
        if (opcode.parameters(message.origin().isClient()).isEmpty()) {
            return;
        } else if (Set.of(Opcode.GLOBCHAT, Opcode.GAMECHAT, Opcode.MEMBERCHAT, Opcode.WHISPER)
                .contains(opcode)) {
            message.chat(
                    fields.text("nickname") + (opcode == Opcode.WHISPER ? " (whispers)" : ""), fields.text("text"));
        }
        if (names.size() + users.size() + games.size() + reportedGames.size() > MAX_KNOWN) {
            missingOwnUser = null;
            return;
        }
        switch (opcode) {
            case SUCCESS -> {
                ownName = key(fields.text("nickname"));
                missingOwnUser = message.suspect(
                        CommonRules.NO_REPLY,
                        "nickname",
                        "is not followed by a NEWUSER for " + Sanitiser.quote(fields.text("nickname"))
                                + ", so the client's initialisation never ends");
            }
            case CLOSED -> missingOwnUser = null;
            case NEWUSER -> announceUser(message);
            case ROBOT, PLAYER, REPLACE -> names.add(key(fields.text("nickname")));
            case NEWGAME -> announceGame(message);
            case WATCH -> requireGame(message, "game_id");
            case GAME, ENDGAME -> {
                requireLiveGame(message, "game_id");
                games.computeIfPresent(fields.number("game_id"), (id, exists) -> exists && opcode == Opcode.GAME);
            }
            case ENDUSER -> {
                requireLiveUser(message);
                users.replace(fields.text("nickname"), false);
            }
            case USER -> checkUser(message);
            case GLOBCHAT, GAMECHAT, MEMBERCHAT, WHISPER -> requireName(message);
            default -> {}
        }
    }

    /** Reports an initialisation that had not ended long after it began, by the time the connection was last seen. */
    void conclude(Moment lastSeen, Consumer<Finding> report) {
        if (missingOwnUser != null
                && lastSeen.isLaterThan(missingOwnUser.place().moment(), INITIALISATION_TIMEOUT)) {
            report.accept(missingOwnUser);
        }
    }

    private static String key(String nickname) {
        return nickname.toLowerCase(Locale.ROOT);
    }

    private void announceUser(Exchange message) {
        String name = message.fields().text("nickname");
        names.add(key(name));
        if (Boolean.TRUE.equals(users.put(name, true)) && message.isTracked()) {
            message.accuse(
                    DominateRules.ANNOUNCED_TWICE,
                    "nickname",
                    "announces " + Sanitiser.quote(name) + " again, without an ENDUSER in between",
                    history.latest(Opcode.NEWUSER, name));
        }
        if (key(name).equals(ownName) && !isInitialised) {
            isInitialised = true;
            missingOwnUser = null;
            deferredFindings.keySet().removeAll(games.keySet());
            deferredFindings.values().stream()
                    .filter(any -> message.isTracked())
                    .forEach(message::report);
            reportedGames.addAll(deferredFindings.keySet());
            deferredFindings.clear();
        }
    }

    private void announceGame(Exchange message) {
        long id = message.fields().number("game_id");
        if (Boolean.TRUE.equals(games.put(id, true)) && message.isTracked()) {
            message.accuse(
                    DominateRules.ANNOUNCED_TWICE,
                    "game_id",
                    "has the ID " + id + ", which a game has that has not ended",
                    history.latest(Opcode.NEWGAME, id));
        }
    }

    /** The specification names no value for "no game", so 0 and all negative IDs are accepted as that. */
    private void checkUser(Exchange message) {
        requireLiveUser(message);
        List<String> named = Stream.of("playing_game_id", "watching_game_id")
                .filter(field -> message.fields().number(field) > 0)
                .toList();
        named.forEach(field -> requireLiveGame(message, field));
        if (named.size() == 2
                && named.stream()
                        .allMatch(field -> games.getOrDefault(message.fields().number(field), false))) {
            message.accuse(
                    DominateRules.CONTRADICTION,
                    "watching_game_id",
                    "has the user both playing and watching; only one of the two game IDs can be valid");
        }
    }

    private void requireName(Exchange message) {
        String name = message.fields().text("nickname");
        if (names.add(key(name)) && !key(name).equals(ownName) && ownName != null && message.isTracked()) {
            message.accuse(
                    DominateRules.UNKNOWN_REFERENCE,
                    "nickname",
                    "names " + Sanitiser.quote(name) + ", for whom no NEWUSER was sent");
        }
    }

    private void requireLiveUser(Exchange message) {
        String name = message.fields().text("nickname");
        requireName(message);
        if (!users.getOrDefault(name, true) && message.isTracked()) {
            message.accuse(
                    DominateRules.UNKNOWN_REFERENCE,
                    "nickname",
                    "names " + Sanitiser.quote(name) + " after that user's ENDUSER",
                    history.latest(Opcode.ENDUSER, name));
        }
    }

    private void requireLiveGame(Exchange message, String field) {
        long id = message.fields().number(field);
        requireGame(message, field);
        if (!games.getOrDefault(id, true) && message.isTracked()) {
            message.accuse(
                    DominateRules.UNKNOWN_REFERENCE,
                    field,
                    "names game " + id + " after its ENDGAME",
                    history.latest(Opcode.ENDGAME, id));
        }
    }

    private void requireGame(Exchange message, String field) {
        long id = message.fields().number(field);
        if (games.containsKey(id) || ownName == null || !message.isTracked()) {
            return;
        }
        boolean isSwapped = games.containsKey((long) Integer.reverseBytes((int) id));
        Finding finding = message.suspect(
                DominateRules.UNKNOWN_REFERENCE,
                field,
                "names game " + id + ", for which no NEWGAME was sent"
                        + (isSwapped ? RangeCheck.byteOrderHint(id) : ""));
        if (!isInitialised && !message.type().equals("GAME") && deferredFindings.size() < MAX_KNOWN) {
            deferredFindings.putIfAbsent(id, finding);
        } else if (reportedGames.add(id)) {
            message.report(finding);
        }
    }
}
