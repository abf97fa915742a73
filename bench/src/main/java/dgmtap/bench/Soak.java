package dgmtap.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;

/** Sets rogue clients on the server and on a proxy in front of it. Afterwards both must be as they were, and work. */
final class Soak {
    private static final int CLIENTS_PER_TRICK = 4;
    private static final Duration PAUSE = Duration.ofMillis(250);
    private static final Duration WARM_UP = Duration.ofSeconds(30);
    private static final Duration LENGTH = Duration.ofMinutes(10);
    /** Long enough for two of the collections that give memory back. */
    private static final Duration STEADY = Duration.ofSeconds(35);
    /** What the analysis remembers of clients that have gone has limits, which the warm-up does not reach. */
    private static final int SPARE_MEBIBYTES = 16;
    /** The collector keeps its own tables for the largest heap that there has been. */
    private static final int SPARE_RESIDENT_MEBIBYTES = 256;

    private Soak() {}

    private record Footprint(long resident, double mebibytes, int threads, int descriptors) {
        /** Once its memory and descriptors have stopped falling. */
        static Footprint of(Middlebox box) throws IOException {
            long least = Long.MAX_VALUE;
            for (long fell = System.nanoTime();
                    System.nanoTime() - fell < STEADY.toNanos();
                    LockSupport.parkNanos(PAUSE.toNanos())) {
                long held = box.residentMebibytes() + box.descriptorCount();
                fell = held < least ? System.nanoTime() : fell;
                least = Math.min(least, held);
            }
            return new Footprint(
                    box.residentMebibytes(), box.liveMebibytes(), box.threadCount(), box.descriptorCount());
        }

        boolean exceeds(Footprint before) {
            return mebibytes > before.mebibytes + SPARE_MEBIBYTES
                    || resident > before.resident + SPARE_RESIDENT_MEBIBYTES
                    || threads > before.threads
                    || descriptors > before.descriptors;
        }

        @Override
        public String toString() {
            return String.format(
                    "%d MiB resident, %.1f live, %d threads, %d descriptors",
                    resident, mebibytes, threads, descriptors);
        }
    }

    static void run(Path launcher) throws IOException, InterruptedException {
        Path database = Files.createTempDirectory("soak").resolve("soak.db");
        try (Middlebox server = Middlebox.server(launcher, database);
                Middlebox proxy = Middlebox.dgmtap(launcher, server.port)) {
            Map<String, Middlebox> boxes = new TreeMap<>(Map.of("server", server, "proxy", proxy));
            harass(WARM_UP, server.port, proxy.port);
            Map<String, Footprint> before = new TreeMap<>();
            for (String name : boxes.keySet()) {
                before.put(name, Footprint.of(requireNonNull(boxes.get(name))));
            }
            System.out.printf("%,d rogue connections%n", harass(LENGTH, server.port, proxy.port));
            boolean hasLeaked = false;
            for (Map.Entry<String, Middlebox> box : boxes.entrySet()) {
                Footprint then = requireNonNull(before.get(box.getKey()));
                Footprint now = Footprint.of(box.getValue());
                System.out.printf("  %-6s before: %s; after: %s%n", box.getKey(), then, now);
                hasLeaked |= now.exceeds(then);
            }
            Process probe = new ProcessBuilder(
                            launcher.toString(),
                            "probe",
                            "server",
                            Wire.HOST + ":" + proxy.port,
                            "--only",
                            "login-*,create-*")
                    .inheritIO()
                    .start();
            if (probe.waitFor() != 0 || hasLeaked || (server.stop() + proxy.stop()).contains("internal error")) {
                throw new IOException("the soak has failed");
            }
        } finally {
            Files.deleteIfExists(database);
            Files.delete(requireNonNull(database.getParent()));
        }
    }

    /** Returns how many connections were made. */
    private static long harass(Duration length, int... ports) {
        long end = System.nanoTime() + length.toNanos();
        ExecutorService clients = Executors.newCachedThreadPool();
        List<CompletableFuture<Long>> counts = new ArrayList<>();
        for (Rogue.Trick trick : Rogue.Trick.values()) {
            for (int i = 0; i < CLIENTS_PER_TRICK; i++) {
                int port = ports[i % ports.length];
                String name = "rogue" + counts.size();
                counts.add(CompletableFuture.supplyAsync(() -> repeat(trick, port, name, end), clients));
            }
        }
        clients.shutdown();
        return counts.stream().mapToLong(CompletableFuture::join).sum();
    }

    private static long repeat(Rogue.Trick trick, int port, String name, long end) {
        long count = 0;
        try {
            for (; System.nanoTime() - end < 0; count++) {
                Rogue.play(trick, port, name);
                LockSupport.parkNanos(PAUSE.toNanos());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return count;
    }
}
