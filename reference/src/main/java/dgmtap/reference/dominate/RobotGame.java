package dgmtap.reference.dominate;

import dgmtap.bytes.Bytes;
import dgmtap.dominate.Opcode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Simulates a game of three robots, and gives the messages that a spectator of it receives. */
final class RobotGame {
    static final List<String> ROBOTS = List.of("tin", "zinc", "lead");

    private static final int START_ARMIES = 2;
    private static final int REINFORCEMENTS = 3;
    private static final int MAX_CARDS = 5;
    private static final int TURN_SECONDS = 60;

    private final Random random;
    private final List<Bytes> messages = new ArrayList<>();
    private final int[] owners = new int[GameMap.COUNTRIES];
    private final int[] armies = new int[GameMap.COUNTRIES];
    private final int[] cards = new int[ROBOTS.size()];
    /** The armies that the next exchange of cards gives. It doubles each time, which makes sure that the game ends. */
    private int exchangeValue = 4;

    private RobotGame(Random random) {
        this.random = random;
    }

    static List<Bytes> play(Random random) {
        RobotGame game = new RobotGame(random);
        game.setUp();
        for (int player = 0; IntStream.of(game.owners).distinct().count() > 1; player = (player + 1) % ROBOTS.size()) {
            if (game.countriesOf(player).findAny().isPresent()) {
                game.turn(player);
            }
        }
        game.emit(Opcode.WINNER, game.owners[0]);
        return game.messages;
    }

    private void emit(Opcode opcode, Object... elements) {
        messages.add(opcode.with(elements));
    }

    /** The last player starts as a person and is replaced by a robot, so that the game has a REPLACE message. */
    private void setUp() {
        int last = ROBOTS.size() - 1;
        IntStream.range(0, last).forEach(player -> emit(Opcode.PLAYER, player, true, ROBOTS.get(player)));
        emit(Opcode.PLAYER, last, false, "ghost");
        emit(Opcode.REPLACE, last, ROBOTS.get(last));
        emit(Opcode.INIT, START_ARMIES * GameMap.COUNTRIES / ROBOTS.size());
        IntStream.range(0, GameMap.COUNTRIES)
                .forEach(country -> set(country, country * ROBOTS.size() / GameMap.COUNTRIES, START_ARMIES));
    }

    private void set(int country, int owner, int count) {
        owners[country] = owner;
        armies[country] = count;
        emit(Opcode.COUNTRY, country, owner, count);
    }

    private Stream<Integer> countriesOf(int player) {
        return IntStream.range(0, GameMap.COUNTRIES)
                .filter(country -> owners[country] == player)
                .boxed();
    }

    private Optional<Integer> weakestEnemyOf(int country) {
        return GameMap.neighbours(country)
                .filter(other -> owners[other] != owners[country])
                .boxed()
                .min(Comparator.comparingInt(other -> armies[other]));
    }

    private void turn(int player) {
        emit(Opcode.CLOCK, TURN_SECONDS);
        int count = REINFORCEMENTS;
        boolean exchanges = cards[player] == MAX_CARDS;
        if (exchanges) {
            emit(Opcode.EXCHANGE, player);
            emit(Opcode.EXCHANGED, player, exchangeValue);
            count += exchangeValue;
            exchangeValue *= 2;
            cards[player] -= 3;
        }
        emit(Opcode.DECIDE, player);
        emit(Opcode.PLACE, player, count);
        int front = countriesOf(player)
                .filter(country -> weakestEnemyOf(country).isPresent())
                .max(Comparator.comparingInt(country -> armies[country]))
                .orElseThrow();
        set(front, player, armies[front] + count);
        int reached = advance(front);
        // A robot takes more than one country in a turn only after it has exchanged cards for armies.
        for (int before = front; exchanges && reached != before; reached = advance(reached)) {
            before = reached;
        }
        if (reached != front) {
            emit(Opcode.CARD, random.nextInt(4));
            emit(Opcode.CARDCOUNT, player, ++cards[player]);
        }
        emit(Opcode.END);
    }

    /**
     * Attacks the weakest neighbour while it has fewer armies. Returns that country if it was taken, or else {@code
     * from}.
     */
    private int advance(int from) {
        int target = weakestEnemyOf(from).orElse(from);
        while (target != from && armies[from] > armies[target] && armies[from] > 1) {
            int defender = owners[target];
            int diceCount = battle(from, target);
            if (armies[target] == 0) {
                emit(Opcode.TAKE, from, target, diceCount);
                set(target, owners[from], armies[from] - 1);
                set(from, owners[from], 1);
                if (countriesOf(defender).findAny().isEmpty()) {
                    emit(Opcode.ENDPLAYER, defender);
                }
                emit(Opcode.MORE, owners[from]);
                return target;
            }
        }
        return from;
    }

    private int battle(int from, int target) {
        int diceCount = Math.min(3, armies[from] - 1);
        int[] attack = roll(diceCount);
        int[] defence = roll(Math.min(2, armies[target]));
        emit(Opcode.ATTACK, from, target, diceCount);
        emit(Opcode.DEFEND);
        emit(Opcode.DICE, owners[from], attack[0], attack[1], attack[2], owners[target], defence[0], defence[1]);
        for (int i = 0; attack[i] > 0 && defence[i] > 0; i++) {
            armies[attack[i] > defence[i] ? target : from]--;
        }
        if (armies[target] > 0) {
            IntStream.of(from, target).forEach(country -> set(country, owners[country], armies[country]));
        }
        return diceCount;
    }

    /** Three values, the highest first, with 0 for each die that is not thrown. */
    private int[] roll(int count) {
        return IntStream.range(0, 3)
                .map(i -> i < count ? -1 - random.nextInt(6) : 0)
                .sorted()
                .map(Math::abs)
                .toArray();
    }
}
