package dgmtap.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/**
 * Measures the time to send a ROUND and receive one back: directly, and through socat, haproxy and dgmtap. The routes
 * are measured in alternating blocks, so that other load on the machine affects all of them equally.
 */
final class LatencyBenchmark {
    private static final int BLOCK = 1000;
    private static final int WARM_UP_BLOCKS = 8;
    private static final int BLOCKS = WARM_UP_BLOCKS + 5;
    private static final Duration PAUSE = Duration.ofNanos(500_000);

    private LatencyBenchmark() {}

    static void run(Path launcher) throws IOException, InterruptedException {
        PresignedGame game = new PresignedGame(1, PresignedGame.newKeys(2), BLOCK * BLOCKS);
        try (ServerSocket target = FrameSocket.listen();
                ListeningProcess socat = ListeningProcess.socat(target);
                ListeningProcess haproxy = ListeningProcess.haproxy(target);
                ListeningProcess dgmtap = ListeningProcess.proxy(launcher, target.getLocalPort())) {
            game.startGame(dgmtap.port, target);
            Map<String, SocketPair> routes = new LinkedHashMap<>();
            routes.put("direct", SocketPair.open(target.getLocalPort(), target));
            routes.put("socat", SocketPair.open(socat.port, target));
            routes.put("haproxy", SocketPair.open(haproxy.port, target));
            routes.put("dgmtap", game.links.get(0).ends());
            Map<String, long[]> times = measure(game, routes);
            double reference = micros(requireNonNull(times.get("haproxy")), 50);
            System.out.printf("Round trips of %d bytes each way%n", game.round(1, 0).length);
            times.forEach((name, sorted) -> System.out.printf(
                    "  %-8s median %6.1f us, %.2f x haproxy; 99th percentile %6.1f us%n",
                    name, micros(sorted, 50), micros(sorted, 50) / reference, micros(sorted, 99)));
            LoadBenchmark.printAnalysisSummary(dgmtap.stop());
        }
    }

    private static Map<String, long[]> measure(PresignedGame game, Map<String, SocketPair> routes) throws IOException {
        Map<String, long[]> times = new LinkedHashMap<>();
        routes.forEach((name, link) -> {
            times.put(name, new long[BLOCK * BLOCKS]);
            Thread replier = new Thread(() -> reply(game, link.acceptor()));
            replier.setDaemon(true);
            replier.start();
        });
        for (int block = 0; block < BLOCKS; block++) {
            for (Map.Entry<String, SocketPair> route : routes.entrySet()) {
                long[] samples = requireNonNull(times.get(route.getKey()));
                for (int number = block * BLOCK; number < (block + 1) * BLOCK; number++) {
                    LockSupport.parkNanos(PAUSE.toNanos());
                    long start = System.nanoTime();
                    route.getValue().initiator().send(game.round(number, 1));
                    route.getValue().initiator().expect(game.round(number, 0));
                    samples[number] = System.nanoTime() - start;
                }
            }
        }
        times.replaceAll((name, all) ->
                Arrays.stream(all).skip((long) WARM_UP_BLOCKS * BLOCK).sorted().toArray());
        return times;
    }

    private static void reply(PresignedGame game, FrameSocket connection) {
        try {
            for (int number = 0; number < BLOCK * BLOCKS; number++) {
                connection.expect(game.round(number, 1));
                connection.send(game.round(number, 0));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static double micros(long[] sortedNanos, int percentile) {
        return sortedNanos[sortedNanos.length * percentile / 100] / 1e3;
    }
}
