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

/** The round trip of a ROUND and its answer. The routes take turns in blocks, so that noise hits all alike. */
final class Latency {
    private static final int BLOCK = 1000;
    private static final int WARM_UP_BLOCKS = 8;
    private static final int BLOCKS = WARM_UP_BLOCKS + 5;
    private static final Duration PAUSE = Duration.ofNanos(500_000);

    private Latency() {}

    static void run(Path launcher) throws IOException, InterruptedException {
        ScriptedGame game = new ScriptedGame(1, ScriptedGame.newKeys(2), BLOCK * BLOCKS);
        try (ServerSocket target = Wire.listen();
                Middlebox socat = Middlebox.socat(target);
                Middlebox haproxy = Middlebox.haproxy(target);
                Middlebox dgmtap = Middlebox.dgmtap(launcher, target.getLocalPort())) {
            game.gather(dgmtap.port, target);
            Map<String, Link> routes = new LinkedHashMap<>();
            routes.put("direct", Link.open(target.getLocalPort(), target));
            routes.put("socat", Link.open(socat.port, target));
            routes.put("haproxy", Link.open(haproxy.port, target));
            routes.put("dgmtap", game.links.get(0).ends());
            Map<String, long[]> times = measure(game, routes);
            double reference = micros(requireNonNull(times.get("haproxy")), 50);
            System.out.printf("Round trips of %d bytes each way%n", game.round(1, 0).length);
            times.forEach((name, sorted) -> System.out.printf(
                    "  %-8s median %6.1f us, %.2f x haproxy; 99th percentile %6.1f us%n",
                    name, micros(sorted, 50), micros(sorted, 50) / reference, micros(sorted, 99)));
            Load.printVerdict(dgmtap.stop());
        }
    }

    private static Map<String, long[]> measure(ScriptedGame game, Map<String, Link> routes) throws IOException {
        Map<String, long[]> times = new LinkedHashMap<>();
        routes.forEach((name, link) -> {
            times.put(name, new long[BLOCK * BLOCKS]);
            Thread answerer = new Thread(() -> answer(game, link.callee()));
            answerer.setDaemon(true);
            answerer.start();
        });
        for (int block = 0; block < BLOCKS; block++) {
            for (Map.Entry<String, Link> route : routes.entrySet()) {
                long[] samples = requireNonNull(times.get(route.getKey()));
                for (int number = block * BLOCK; number < (block + 1) * BLOCK; number++) {
                    LockSupport.parkNanos(PAUSE.toNanos());
                    long start = System.nanoTime();
                    route.getValue().caller().send(game.round(number, 1));
                    route.getValue().caller().expect(game.round(number, 0));
                    samples[number] = System.nanoTime() - start;
                }
            }
        }
        times.replaceAll((name, all) ->
                Arrays.stream(all).skip((long) WARM_UP_BLOCKS * BLOCK).sorted().toArray());
        return times;
    }

    private static void answer(ScriptedGame game, Wire wire) {
        try {
            for (int number = 0; number < BLOCK * BLOCKS; number++) {
                wire.expect(game.round(number, 1));
                wire.send(game.round(number, 0));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static double micros(long[] sortedNanos, int percentile) {
        return sortedNanos[sortedNanos.length * percentile / 100] / 1e3;
    }
}
