package dgmtap.bench;

import java.io.IOException;
import java.io.InputStream;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A listening process, with its output in a file. */
final class Middlebox implements AutoCloseable {
    private static final Duration MAX_START = Duration.ofSeconds(60);
    private static final Pattern TOTAL_BYTES = Pattern.compile("(?m)^Total +\\d+ +(\\d+)");
    private static final Pattern THREAD = Pattern.compile("(?m)^\"(?!C[12] Compiler).*\" #\\d+ ");

    final int port;
    private final Process process;
    private final Path output = Files.createTempFile("bench", ".log");

    private Middlebox(int port, String readyText, String... command) throws IOException {
        this.port = port;
        this.process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        long deadline = System.nanoTime() + MAX_START.toNanos();
        while (!Files.readString(output).contains(readyText)) {
            if (!process.isAlive() || System.nanoTime() - deadline > 0) {
                process.destroy();
                throw new IOException(command[0] + " did not start: " + Files.readString(output));
            }
            LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
        }
    }

    static Middlebox server(Path launcher, Path database) throws IOException {
        int port = freePort();
        return new Middlebox(
                port,
                "listening on",
                launcher.toString(),
                "server",
                "--listen",
                Wire.HOST + ":" + port,
                "--db",
                database.toString());
    }

    static Middlebox dgmtap(Path launcher, int targetPort) throws IOException {
        int port = freePort();
        return new Middlebox(
                port,
                "listening on",
                launcher.toString(),
                "proxy",
                "--headless",
                "--quiet",
                "--listen",
                Wire.HOST + ":" + port,
                "--upstream",
                Wire.HOST + ":" + targetPort);
    }

    static Middlebox socat(ServerSocket target) throws IOException {
        int port = freePort();
        return new Middlebox(
                port,
                "listening on",
                "socat",
                "-d",
                "-d",
                "TCP4-LISTEN:" + port + ",nodelay,bind=" + Wire.HOST,
                "TCP4:" + Wire.HOST + ":" + target.getLocalPort() + ",nodelay");
    }

    static Middlebox haproxy(ServerSocket target) throws IOException {
        int port = freePort();
        Path settings = Files.createTempFile("bench", ".cfg");
        Files.write(
                settings,
                List.of(
                        "global",
                        "  maxconn 100",
                        "listen relay",
                        "  mode tcp",
                        "  timeout connect 5s",
                        "  timeout client 10m",
                        "  timeout server 10m",
                        "  bind " + Wire.HOST + ":" + port,
                        "  server target " + Wire.HOST + ":" + target.getLocalPort()));
        try {
            return new Middlebox(port, "Loading success", "haproxy", "-W", "-db", "-f", settings.toString());
        } finally {
            Files.delete(settings);
        }
    }

    /** What a Java process still holds, counted in the pause of a full collection. */
    double liveMebibytes() throws IOException {
        Matcher total = TOTAL_BYTES.matcher(jcmd("GC.class_histogram"));
        if (!total.find()) {
            throw new IOException("jcmd gave no histogram");
        }
        return Long.parseLong(total.group(1)) / (double) (1 << 20);
    }

    long residentMebibytes() throws IOException {
        return Long.parseLong(Files.readString(inProc("status")).replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1")) / 1024;
    }

    private Path inProc(String name) {
        return Path.of("/proc", Long.toString(process.pid()), name);
    }

    int descriptorCount() throws IOException {
        try (Stream<Path> entries = Files.list(inProc("fd"))) {
            return (int) entries.count();
        }
    }

    /** Without those of the collector and the compiler, which Java starts and stops as it sees fit. */
    int threadCount() throws IOException {
        return (int) THREAD.matcher(jcmd("Thread.print")).results().count();
    }

    /** Ends the process, and returns all that it printed. */
    String stop() throws IOException, InterruptedException {
        process.toHandle().destroy();
        process.waitFor();
        return Files.readString(output);
    }

    @Override
    public void close() throws IOException {
        process.destroy();
        Files.delete(output);
    }

    private String jcmd(String command) throws IOException {
        try (InputStream answer = new ProcessBuilder("jcmd", Long.toString(process.pid()), command)
                .start()
                .getInputStream()) {
            return new String(answer.readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    private static int freePort() throws IOException {
        try (ServerSocket probe = Wire.listen()) {
            return probe.getLocalPort();
        }
    }
}
