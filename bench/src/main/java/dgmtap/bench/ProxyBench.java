package dgmtap.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Runs the benchmarks of {@code bench/proxy}. */
public final class ProxyBench {
    private ProxyBench() {}

    /** Takes the launcher's path, and optionally the name of the one benchmark to run. */
    public static void main(String[] args) throws IOException, InterruptedException {
        Path launcher = Path.of(args[0]);
        List<String> parts = args.length > 1 ? List.of(args[1]) : List.of("latency", "load");
        for (String part : parts) {
            switch (part) {
                case "latency" -> LatencyBenchmark.run(launcher);
                case "load" -> LoadBenchmark.run(launcher);
                case "soak" -> SoakBenchmark.run(launcher);
                default -> throw new IllegalArgumentException("no such benchmark: " + part);
            }
        }
    }
}
