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

/** A child process that listens on a free port of loopback. Its output goes to a temporary file. */
final class ListeningProcess implements AutoCloseable {
    private static final Duration MAX_START = Duration.ofSeconds(60);
    private static final Pattern TOTAL_BYTES = Pattern.compile("(?m)^Total +\\d+ +(\\d+)");
    private static final Pattern THREAD = Pattern.compile("(?m)^\"(?!C[12] Compiler).*\" #\\d+ ");

    final int port;
    private final Process process;
    private final Path output = Files.createTempFile("bench", ".log");

    /** Starts the command, and waits until it has printed {@code readyText}. */
    private ListeningProcess(int port, String readyText, String... command) throws IOException {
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

    static ListeningProcess server(Path launcher, Path database) throws IOException {
        return launch(launcher, "server", "--db", database.toString());
    }

    static ListeningProcess proxy(Path launcher, int targetPort) throws IOException {
        return launch(launcher, "proxy", "--headless", "--quiet", "--upstream", FrameSocket.HOST + ":" + targetPort);
    }

    private static ListeningProcess launch(Path launcher, String... arguments) throws IOException {
        int port = freePort();
        String[] command = Stream.of(
                        List.of(launcher.toString()),
                        List.of(arguments),
                        List.of("--listen", FrameSocket.HOST + ":" + port))
                .flatMap(List::stream)
                .toArray(String[]::new);
        return new ListeningProcess(port, "listening on", command);
    }

    static ListeningProcess socat(ServerSocket target) throws IOException {
        int port = freePort();
        return new ListeningProcess(
                port,
                "listening on",
                "socat",
                "-d",
                "-d",
                "TCP4-LISTEN:" + port + ",nodelay,bind=" + FrameSocket.HOST,
                "TCP4:" + FrameSocket.HOST + ":" + target.getLocalPort() + ",nodelay");
    }

    static ListeningProcess haproxy(ServerSocket target) throws IOException {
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
                        "  bind " + FrameSocket.HOST + ":" + port,
                        "  server target " + FrameSocket.HOST + ":" + target.getLocalPort()));
        try {
            return new ListeningProcess(port, "Loading success", "haproxy", "-W", "-db", "-f", settings.toString());
        } finally {
            Files.delete(settings);
        }
    }

    /** Returns the size of a Java process's heap after a full garbage collection. */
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

    /** Counts a Java process's threads, except those of the collector and the compiler, whose number varies. */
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
        try (ServerSocket probe = FrameSocket.listen()) {
            return probe.getLocalPort();
        }
    }
}
