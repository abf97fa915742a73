package dgmtap.bench;

import dgmtap.dgmt.crypto.SigningKey;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Over a thousand peer links at ten rounds a second, both ways. Every frame must arrive as it was sent. */
final class Load {
    private static final int LOBBIES = 36;
    private static final int PLAYERS = 8;
    private static final int ROUNDS = 1500;
    private static final int ROUNDS_PER_SAMPLE = 150;
    private static final Duration ROUND = Duration.ofMillis(100);

    private Load() {}

    static void run(Path launcher) throws IOException, InterruptedException {
        List<SigningKey> keys = ScriptedGame.newKeys(PLAYERS);
        List<ScriptedGame> games = IntStream.rangeClosed(1, LOBBIES)
                .parallel()
                .mapToObj(id -> new ScriptedGame(id, keys, ROUNDS))
                .toList();
        try (ServerSocket server = Wire.listen();
                Middlebox dgmtap = Middlebox.dgmtap(launcher, server.getLocalPort())) {
            for (ScriptedGame game : games) {
                game.gather(dgmtap.port, server);
            }
            int linkCount = games.stream().mapToInt(game -> game.links.size()).sum();
            System.out.printf("%,d peer links, %d rounds%n", linkCount, ROUNDS);
            long start = System.nanoTime();
            CompletableFuture<?> sampled = CompletableFuture.completedFuture(null);
            for (int number = 0; number < ROUNDS; number++) {
                LockSupport.parkNanos(start + number * ROUND.toNanos() - System.nanoTime());
                play(games, number);
                int played = number + 1;
                if (played % ROUNDS_PER_SAMPLE == 0) {
                    sampled = sampled.thenRunAsync(() -> printMemory(dgmtap, played));
                }
            }
            double seconds = (System.nanoTime() - start) / 1e9;
            sampled.join();
            System.out.printf("  all %,d frames arrived unchanged, in %.1f s%n", 2 * linkCount * ROUNDS, seconds);
            printVerdict(dgmtap.stop());
        }
    }

    /** The lines that show whether the analysis saw everything. */
    static void printVerdict(String output) {
        Pattern telling =
                Pattern.compile("^(proxy:|Signatures|Round hashes|No findings|error |warning |note )|fallen behind");
        output.lines()
                .filter(telling.asPredicate())
                .forEach(line -> System.out.println("  " + line.substring(0, Math.min(line.length(), 110))));
    }

    private static void play(List<ScriptedGame> games, int number) throws IOException {
        for (ScriptedGame game : games) {
            for (ScriptedGame.PeerLink link : game.links) {
                link.ends().caller().send(game.round(number, link.callerId()));
                link.ends().callee().send(game.round(number, link.calleeId()));
            }
        }
        for (ScriptedGame game : games) {
            for (ScriptedGame.PeerLink link : game.links) {
                link.ends().callee().expect(game.round(number, link.callerId()));
                link.ends().caller().expect(game.round(number, link.calleeId()));
            }
        }
    }

    private static void printMemory(Middlebox dgmtap, int played) {
        try {
            System.out.printf("  live heap after %d rounds: %.1f MiB%n", played, dgmtap.liveMebibytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
