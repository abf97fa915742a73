package dgmtap.reference.dominate;

import dgmtap.bytes.Bytes;
import dgmtap.dominate.Opcode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What all sessions of a Dominate server share: the accounts, the queue, and the one game that can be watched. */
final class ServerState {
    private static final int MAX_ACCOUNTS = 10_000;
    private static final int MAX_QUEUE = 1024;
    private static final int RATING = 1000;

    final Consumer<String> log;

    private final int capacity;
    private final Random random;
    private final Map<String, String> passwords = new HashMap<>();
    /** In order of arrival. Those beyond the capacity are waiting in the queue. */
    private final List<ClientSession> sessions = new ArrayList<>();

    private int gameId;
    private List<Bytes> game = List.of();

    ServerState(int capacity, Random random, Consumer<String> log) {
        this.capacity = capacity;
        this.random = random;
        this.log = log;
        newGame();
    }

    private void newGame() {
        gameId++;
        game = RobotGame.play(random);
    }

    int gameId() {
        return gameId;
    }

    /** All messages of the current game, from its set-up to its winner. */
    List<Bytes> game() {
        return game;
    }

    void add(ClientSession session) {
        if (sessions.size() == capacity + MAX_QUEUE) {
            session.link.close();
            return;
        }
        sessions.add(session);
        admitOrQueue(sessions.size() - 1);
    }

    private void admitOrQueue(int index) {
        if (index < capacity) {
            sessions.get(index).sendStart();
        } else {
            sessions.get(index).link.send(Opcode.QUEUE.with(index - capacity + 1));
        }
    }

    void remove(ClientSession session) {
        int index = sessions.indexOf(session);
        if (index < 0) {
            return;
        }
        sessions.remove(index);
        if (!session.nickname.isEmpty()) {
            broadcast(any -> true, Opcode.ENDUSER.with(session.nickname));
        }
        IntStream.range(Math.max(index, capacity - 1), sessions.size()).forEach(this::admitOrQueue);
    }

    /**
     * Returns the reason code for a FAILURE, or nothing if the login is good. The first login with a nickname sets its
     * password, until the server stops.
     */
    OptionalInt refusal(String nickname, String password) {
        if (nickname.isEmpty() || nickname.length() > 32 || RobotGame.ROBOTS.contains(nickname)) {
            return OptionalInt.of(0);
        } else if (users().anyMatch(user -> user.nickname.equals(nickname))) {
            return OptionalInt.of(1);
        } else if (passwords.size() == MAX_ACCOUNTS && !passwords.containsKey(nickname)) {
            return OptionalInt.of(4);
        }
        return passwords.computeIfAbsent(nickname, any -> password).equals(password)
                ? OptionalInt.empty()
                : OptionalInt.of(5);
    }

    /** Sends a user who has logged on the state of the server. Its own NEWUSER ends that initialisation. */
    void initialise(ClientSession newcomer) {
        Consumer<Bytes> send = newcomer.link::send;
        send.accept(Opcode.MASK.with("*", "friend"));
        send.accept(Opcode.SLOT.with(false, 0, GameMap.ID, GameMap.NAME, GameMap.CREATOR));
        RobotGame.ROBOTS.forEach(name -> send.accept(Opcode.ROBOT.with(name, GameMap.CREATOR, RATING, 0)));
        gameAnnouncement().forEach(send);
        users().filter(user -> user != newcomer).forEach(user -> {
            send.accept(Opcode.NEWUSER.with(user.nickname, user.link.remote().host()));
            send.accept(state(user));
        });
        broadcast(
                any -> true,
                Opcode.NEWUSER.with(newcomer.nickname, newcomer.link.remote().host()));
        broadcast(any -> true, state(newcomer));
    }

    private List<Bytes> gameAnnouncement() {
        return List.of(
                Opcode.NEWGAME.with(
                        gameId,
                        GameMap.ID,
                        GameMap.NAME,
                        GameMap.CREATOR,
                        false,
                        false,
                        60,
                        true,
                        true,
                        true,
                        false,
                        false,
                        false,
                        0,
                        0,
                        3000,
                        false,
                        false,
                        2,
                        false,
                        false),
                gameState());
    }

    private Bytes gameState() {
        int robots = RobotGame.ROBOTS.size();
        return Opcode.GAME.with(
                gameId,
                RobotGame.ROBOTS.get(0),
                true,
                (int) users().filter(ClientSession::isWatching).count(),
                robots,
                robots,
                0);
    }

    private Bytes state(ClientSession user) {
        return Opcode.USER.with(user.nickname, RATING, 0, -1, user.isWatching() ? gameId : -1, true, ":)", 0, 0, 1);
    }

    /**
     * Tells everyone that a user began or stopped watching. When no spectator is left, a new game replaces this one.
     */
    void watchingChanged(ClientSession user) {
        broadcast(any -> true, state(user));
        broadcast(any -> true, gameState());
        if (users().noneMatch(ClientSession::isWatching)) {
            broadcast(any -> true, Opcode.ENDGAME.with(gameId));
            newGame();
            gameAnnouncement().forEach(message -> broadcast(any -> true, message));
        }
    }

    /** Sends a message to each user who is logged on and passes the test. */
    void broadcast(Predicate<ClientSession> isRecipient, Bytes message) {
        users().filter(isRecipient).toList().forEach(user -> user.link.send(message));
    }

    private Stream<ClientSession> users() {
        return sessions.stream().filter(session -> !session.nickname.isEmpty());
    }

    void close() {
        for (ClientSession session : sessions) {
            session.link.send(Opcode.CLOSED.with());
            session.link.close();
        }
        sessions.clear();
    }
}
