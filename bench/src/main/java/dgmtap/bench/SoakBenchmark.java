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

/**
 * Runs misbehaving clients against the server, and against a proxy in front of it, for ten minutes. It fails if either
 * has leaked memory, threads or descriptors, or if they do not pass a probe afterwards.
 */
final class SoakBenchmark {
    private static final int CLIENTS_PER_FAULT = 4;
    private static final Duration PAUSE = Duration.ofMillis(250);
    private static final Duration WARM_UP = Duration.ofSeconds(30);
    private static final Duration LENGTH = Duration.ofMinutes(10);
    /** How long usage must not fall to count as settled: two of the periodic collections that release memory. */
    private static final Duration STEADY = Duration.ofSeconds(35);
    /**
     * Allowed growth of the heap. The analysis keeps bounded state of past clients, which the warm-up does not fill.
     */
    private static final int SPARE_MEBIBYTES = 16;
    /** Allowed growth of resident memory. The collector's own tables stay sized for the largest heap so far. */
    private static final int SPARE_RESIDENT_MEBIBYTES = 256;

    private SoakBenchmark() {}

    private record ResourceUsage(long resident, double mebibytes, int threads, int descriptors) {
        /** Waits until the process's memory and descriptors have stopped falling, and then measures it. */
        static ResourceUsage of(ListeningProcess process) throws IOException {
            long least = Long.MAX_VALUE;
            for (long fell = System.nanoTime();
                    System.nanoTime() - fell < STEADY.toNanos();
                    LockSupport.parkNanos(PAUSE.toNanos())) {
                long held = process.residentMebibytes() + process.descriptorCount();
                fell = held < least ? System.nanoTime() : fell;
                least = Math.min(least, held);
            }
            return new ResourceUsage(
                    process.residentMebibytes(),
                    process.liveMebibytes(),
                    process.threadCount(),
                    process.descriptorCount());
        }

        boolean exceeds(ResourceUsage before) {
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
        try (ListeningProcess server = ListeningProcess.server(launcher, database);
                ListeningProcess proxy = ListeningProcess.proxy(launcher, server.port)) {
            Map<String, ListeningProcess> processes = new TreeMap<>(Map.of("server", server, "proxy", proxy));
            runClients(WARM_UP, server.port, proxy.port);
            Map<String, ResourceUsage> before = new TreeMap<>();
            for (String name : processes.keySet()) {
                before.put(name, ResourceUsage.of(requireNonNull(processes.get(name))));
            }
            System.out.printf("%,d rogue connections%n", runClients(LENGTH, server.port, proxy.port));
            boolean hasLeaked = false;
            for (Map.Entry<String, ListeningProcess> process : processes.entrySet()) {
                ResourceUsage then = requireNonNull(before.get(process.getKey()));
                ResourceUsage now = ResourceUsage.of(process.getValue());
                System.out.printf("  %-6s before: %s; after: %s%n", process.getKey(), then, now);
                hasLeaked |= now.exceeds(then);
            }
            Process probe = new ProcessBuilder(
                            launcher.toString(),
                            "probe",
                            "server",
                            FrameSocket.HOST + ":" + proxy.port,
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

    /** Runs clients with every fault against the ports for a time, and returns how many connections they made. */
    private static long runClients(Duration length, int... ports) {
        long end = System.nanoTime() + length.toNanos();
        ExecutorService clients = Executors.newCachedThreadPool();
        List<CompletableFuture<Long>> counts = new ArrayList<>();
        for (MisbehavingClient.Fault fault : MisbehavingClient.Fault.values()) {
            for (int i = 0; i < CLIENTS_PER_FAULT; i++) {
                int port = ports[i % ports.length];
                String name = "rogue" + counts.size();
                counts.add(CompletableFuture.supplyAsync(() -> repeat(fault, port, name, end), clients));
            }
        }
        clients.shutdown();
        return counts.stream().mapToLong(CompletableFuture::join).sum();
    }

    private static long repeat(MisbehavingClient.Fault fault, int port, String name, long end) {
        long count = 0;
        try {
            for (; System.nanoTime() - end < 0; count++) {
                MisbehavingClient.run(fault, port, name);
                LockSupport.parkNanos(PAUSE.toNanos());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return count;
    }
}
