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

/**
 * Sends ten rounds a second each way over more than a thousand peer links through the proxy, and prints its memory use.
 * It fails unless every frame arrives unchanged.
 */
final class LoadBenchmark {
    private static final int LOBBIES = 36;
    private static final int PLAYERS = 8;
    private static final int ROUNDS = 1500;
    private static final int ROUNDS_PER_SAMPLE = 150;
    private static final Duration ROUND = Duration.ofMillis(100);

    private LoadBenchmark() {}

    static void run(Path launcher) throws IOException, InterruptedException {
        List<SigningKey> keys = PresignedGame.newKeys(PLAYERS);
        List<PresignedGame> games = IntStream.rangeClosed(1, LOBBIES)
                .parallel()
                .mapToObj(id -> new PresignedGame(id, keys, ROUNDS))
                .toList();
        try (ServerSocket server = FrameSocket.listen();
                ListeningProcess dgmtap = ListeningProcess.proxy(launcher, server.getLocalPort())) {
            for (PresignedGame game : games) {
                game.startGame(dgmtap.port, server);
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
            printAnalysisSummary(dgmtap.stop());
        }
    }

    /** Prints those lines of the proxy's output that show whether its analysis saw all the traffic. */
    static void printAnalysisSummary(String output) {
        Pattern summaryLine =
                Pattern.compile("^(proxy:|Signatures|Round hashes|No findings|error |warning |note )|fallen behind");
        output.lines()
                .filter(summaryLine.asPredicate())
                .forEach(line -> System.out.println("  " + line.substring(0, Math.min(line.length(), 110))));
    }

    private static void play(List<PresignedGame> games, int number) throws IOException {
        for (PresignedGame game : games) {
            for (PresignedGame.PeerLink link : game.links) {
                link.ends().initiator().send(game.round(number, link.initiatorId()));
                link.ends().acceptor().send(game.round(number, link.acceptorId()));
            }
        }
        for (PresignedGame game : games) {
            for (PresignedGame.PeerLink link : game.links) {
                link.ends().acceptor().expect(game.round(number, link.initiatorId()));
                link.ends().initiator().expect(game.round(number, link.acceptorId()));
            }
        }
    }

    private static void printMemory(ListeningProcess dgmtap, int played) {
        try {
            System.out.printf("  live heap after %d rounds: %.1f MiB%n", played, dgmtap.liveMebibytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
