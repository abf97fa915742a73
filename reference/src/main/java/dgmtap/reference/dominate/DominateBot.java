package dgmtap.reference.dominate;

import dgmtap.bytes.Bytes;
import dgmtap.dominate.DominateProtocol;
import dgmtap.dominate.Opcode;
import dgmtap.reference.BotObserver;
import dgmtap.reference.BotPlan;
import dgmtap.reference.host.Host;
import dgmtap.reference.simple.SimpleBot;
import dgmtap.simple.Reading;
import dgmtap.text.Sanitiser;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A bot that logs on, chats, watches a game to its winner, and leaves. */
final class DominateBot extends SimpleBot {
    private static final Duration TIME_TO_LEAVE = Duration.ofMillis(200);

    private final Deque<Bytes> logins = new ArrayDeque<>();
    private final Set<Integer> games = new LinkedHashSet<>();
    private final Map<Long, String> players = new HashMap<>();
    private String nickname = "";
    private @Nullable Integer watched;
    private boolean isInitialised;
    private boolean hasSeenWinner;

    DominateBot(Host host, BotPlan plan, boolean provokesRefusals, BotObserver observer) {
        super(host, DominatePrograms.PROTOCOL, plan, provokesRefusals, observer);
        if (provokesRefusals) {
            logins.add(Opcode.LOGIN.with(plan.user(), plan.password(), DominateProtocol.VERSION - 1));
            logins.add(Opcode.LOGIN.with("", plan.password(), DominateProtocol.VERSION));
        }
        logins.add(Opcode.LOGIN.with(plan.user(), plan.password(), DominateProtocol.VERSION));
    }

    @Override
    public void opened() {
        // The server speaks first.
    }

    @Override
    protected void handle(Reading message) {
        switch (message.type()) {
            case "START", "FAILURE", "UPGRADE" -> logIn(message);
            case "QUEUE" -> log("waiting in the queue, at position " + message.number("position"));
            case "SUCCESS" -> nickname = message.text("nickname");
            case "PING" -> link().send(Opcode.PING.with());
            case "NEWUSER" -> handleNewUser(message.text("nickname"));
            case "NEWGAME" -> games.add((int) message.number("game_id"));
            case "ENDGAME" -> {
                games.remove((int) message.number("game_id"));
                watched = games.contains(watched) ? watched : null;
            }
            case "PLAYER", "REPLACE" -> players.put(message.number("player_id"), message.text("nickname"));
            case "GLOBCHAT", "WHISPER" ->
                log(message.text("nickname") + " says " + Sanitiser.quote(message.text("text")));
            case "WINNER" ->
                leave(players.getOrDefault(message.number("player_id"), "player " + message.number("player_id")));
            case "CLOSED" -> finish(hasSeenWinner ? null : "the server is closing down");
            default -> {}
        }
        if (isInitialised && watched == null && !hasSeenWinner && !games.isEmpty()) {
            watched = games.iterator().next();
            log("watching game " + watched);
            link().send(Opcode.WATCH.with(watched));
        }
    }

    private void logIn(Reading prompt) {
        if (logins.isEmpty()) {
            finish("cannot log on as " + plan.user() + ": the server answered "
                    + (prompt.type() + " " + prompt.summary()).strip());
        } else {
            link().send(logins.remove());
        }
    }

    private void handleNewUser(String user) {
        if (user.equals(nickname) && !isInitialised) {
            isInitialised = true;
            log("logged on as " + nickname);
            link().send(Opcode.GLOBCHAT.with("hello"));
            link().send(Opcode.MEMBERCHAT.with("who will win?"));
        } else if (isInitialised) {
            link().send(Opcode.WHISPER.with(user, "welcome"));
        }
    }

    private void leave(String winner) {
        hasSeenWinner = true;
        log(winner + " has won");
        Stream.of(Opcode.GAMECHAT.with("gg"), Opcode.SLOT.with(0), Opcode.PART.with())
                .forEach(link()::send);
        if (provokesRefusals) {
            Stream.of(
                            Opcode.STARTMAP.with(GameMap.SOURCE, "Empty", GameMap.INDEX),
                            Opcode.ENDMAP.with(),
                            Opcode.ROBOT.with("mine"))
                    .forEach(link()::send);
        }
        after(TIME_TO_LEAVE, () -> finish(null));
    }
}
