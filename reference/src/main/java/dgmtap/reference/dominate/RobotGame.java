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

/** Plays a game of three robots to its winner, as the messages that a spectator gets. */
final class RobotGame {
    static final List<String> ROBOTS = List.of("tin", "zinc", "lead");

    private static final int START_ARMIES = 2;
    private static final int REINFORCEMENTS = 3;
    private static final int MAX_CARDS = 5;
    private static final int TURN_SECONDS = 60;

    private final Random random;
    private final List<Bytes> messages = new ArrayList<>();
    private final int[] owners = new int[World.COUNTRIES];
    private final int[] armies = new int[World.COUNTRIES];
    private final int[] cards = new int[ROBOTS.size()];
    /** Each exchange is worth more than the last, which is what ends a game. */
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
        game.say(Opcode.WINNER, game.owners[0]);
        return game.messages;
    }

    private void say(Opcode opcode, Object... elements) {
        messages.add(opcode.with(elements));
    }

    /** The last seat was that of a person, who has gone. */
    private void setUp() {
        int last = ROBOTS.size() - 1;
        IntStream.range(0, last).forEach(player -> say(Opcode.PLAYER, player, true, ROBOTS.get(player)));
        say(Opcode.PLAYER, last, false, "ghost");
        say(Opcode.REPLACE, last, ROBOTS.get(last));
        say(Opcode.INIT, START_ARMIES * World.COUNTRIES / ROBOTS.size());
        IntStream.range(0, World.COUNTRIES)
                .forEach(country -> set(country, country * ROBOTS.size() / World.COUNTRIES, START_ARMIES));
    }

    private void set(int country, int owner, int count) {
        owners[country] = owner;
        armies[country] = count;
        say(Opcode.COUNTRY, country, owner, count);
    }

    private Stream<Integer> countriesOf(int player) {
        return IntStream.range(0, World.COUNTRIES)
                .filter(country -> owners[country] == player)
                .boxed();
    }

    private Optional<Integer> weakestEnemyOf(int country) {
        return World.neighbours(country)
                .filter(other -> owners[other] != owners[country])
                .boxed()
                .min(Comparator.comparingInt(other -> armies[other]));
    }

    private void turn(int player) {
        say(Opcode.CLOCK, TURN_SECONDS);
        int count = REINFORCEMENTS;
        boolean exchanges = cards[player] == MAX_CARDS;
        if (exchanges) {
            say(Opcode.EXCHANGE, player);
            say(Opcode.EXCHANGED, player, exchangeValue);
            count += exchangeValue;
            exchangeValue *= 2;
            cards[player] -= 3;
        }
        say(Opcode.DECIDE, player);
        say(Opcode.PLACE, player, count);
        int front = countriesOf(player)
                .filter(country -> weakestEnemyOf(country).isPresent())
                .max(Comparator.comparingInt(country -> armies[country]))
                .orElseThrow();
        set(front, player, armies[front] + count);
        int reached = advance(front);
        // Robots are wary, and press on only with the armies of an exchange.
        for (int before = front; exchanges && reached != before; reached = advance(reached)) {
            before = reached;
        }
        if (reached != front) {
            say(Opcode.CARD, random.nextInt(4));
            say(Opcode.CARDCOUNT, player, ++cards[player]);
        }
        say(Opcode.END);
    }

    /** Attacks from a country for as long as that is wise, and returns where its armies then are. */
    private int advance(int from) {
        int target = weakestEnemyOf(from).orElse(from);
        while (target != from && armies[from] > armies[target] && armies[from] > 1) {
            int defender = owners[target];
            int diceCount = battle(from, target);
            if (armies[target] == 0) {
                say(Opcode.TAKE, from, target, diceCount);
                set(target, owners[from], armies[from] - 1);
                set(from, owners[from], 1);
                if (countriesOf(defender).findAny().isEmpty()) {
                    say(Opcode.ENDPLAYER, defender);
                }
                say(Opcode.MORE, owners[from]);
                return target;
            }
        }
        return from;
    }

    private int battle(int from, int target) {
        int diceCount = Math.min(3, armies[from] - 1);
        int[] attack = roll(diceCount);
        int[] defence = roll(Math.min(2, armies[target]));
        say(Opcode.ATTACK, from, target, diceCount);
        say(Opcode.DEFEND);
        say(Opcode.DICE, owners[from], attack[0], attack[1], attack[2], owners[target], defence[0], defence[1]);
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
