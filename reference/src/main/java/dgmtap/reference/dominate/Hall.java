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

/** Everyone on the server: who is logged on, who waits, and the game that can be watched. */
final class Hall {
    private static final int MAX_ACCOUNTS = 10_000;
    private static final int MAX_QUEUE = 1024;
    private static final int RATING = 1000;

    final Consumer<String> log;

    private final int capacity;
    private final Random random;
    private final Map<String, String> passwords = new HashMap<>();
    /** In order of arrival. Those past the capacity are the queue. */
    private final List<Guest> guests = new ArrayList<>();

    private int gameId;
    private List<Bytes> game = List.of();

    Hall(int capacity, Random random, Consumer<String> log) {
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

    List<Bytes> game() {
        return game;
    }

    void arrive(Guest guest) {
        if (guests.size() == capacity + MAX_QUEUE) {
            guest.link.close();
            return;
        }
        guests.add(guest);
        place(guests.size() - 1);
    }

    private void place(int index) {
        if (index < capacity) {
            guests.get(index).greet();
        } else {
            guests.get(index).link.send(Opcode.QUEUE.with(index - capacity + 1));
        }
    }

    void depart(Guest guest) {
        int index = guests.indexOf(guest);
        if (index < 0) {
            return;
        }
        guests.remove(index);
        if (!guest.nickname.isEmpty()) {
            tell(any -> true, Opcode.ENDUSER.with(guest.nickname));
        }
        IntStream.range(Math.max(index, capacity - 1), guests.size()).forEach(this::place);
    }

    /**
     * The reason for a FAILURE, if there is one. A nickname belongs to whoever uses it first, until the server stops.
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

    /** The newcomer's own NEWUSER comes last, and ends its initialisation. */
    void initialise(Guest newcomer) {
        Consumer<Bytes> send = newcomer.link::send;
        send.accept(Opcode.MASK.with("*", "friend"));
        send.accept(Opcode.SLOT.with(false, 0, World.ID, World.NAME, World.CREATOR));
        RobotGame.ROBOTS.forEach(name -> send.accept(Opcode.ROBOT.with(name, World.CREATOR, RATING, 0)));
        announcement().forEach(send);
        users().filter(user -> user != newcomer).forEach(user -> {
            send.accept(Opcode.NEWUSER.with(user.nickname, user.link.remote().host()));
            send.accept(state(user));
        });
        tell(
                any -> true,
                Opcode.NEWUSER.with(newcomer.nickname, newcomer.link.remote().host()));
        tell(any -> true, state(newcomer));
    }

    private List<Bytes> announcement() {
        return List.of(
                Opcode.NEWGAME.with(
                        gameId,
                        World.ID,
                        World.NAME,
                        World.CREATOR,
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
                (int) users().filter(Guest::isWatching).count(),
                robots,
                robots,
                0);
    }

    private Bytes state(Guest user) {
        return Opcode.USER.with(user.nickname, RATING, 0, -1, user.isWatching() ? gameId : -1, true, ":)", 0, 0, 1);
    }

    /** Once its last spectator has gone, a game makes way for a new one. */
    void noteWatching(Guest user) {
        tell(any -> true, state(user));
        tell(any -> true, gameState());
        if (users().noneMatch(Guest::isWatching)) {
            tell(any -> true, Opcode.ENDGAME.with(gameId));
            newGame();
            announcement().forEach(message -> tell(any -> true, message));
        }
    }

    void tell(Predicate<Guest> listens, Bytes message) {
        users().filter(listens).toList().forEach(user -> user.link.send(message));
    }

    private Stream<Guest> users() {
        return guests.stream().filter(guest -> !guest.nickname.isEmpty());
    }

    void close() {
        for (Guest guest : guests) {
            guest.link.send(Opcode.CLOSED.with());
            guest.link.close();
        }
        guests.clear();
    }
}
