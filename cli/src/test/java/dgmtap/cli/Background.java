package dgmtap.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The real program, running beside a test until it is closed. */
final class Background implements AutoCloseable {
    private final Process process;
    private final BlockingQueue<String> lines = new LinkedBlockingQueue<>();
    private final CompletableFuture<byte[]> out = new CompletableFuture<>();

    Background(Object... args) throws IOException {
        process = Run.process(args).start();
        new Thread(() -> process.errorReader(UTF_8).lines().forEach(lines::add)).start();
        new Thread(() -> out.complete(process.inputReader(UTF_8)
                        .lines()
                        .collect(Collectors.joining("\n"))
                        .getBytes(UTF_8)))
                .start();
    }

    /** Waits for a line on standard error, and returns the pattern's first group. */
    String await(String pattern) throws InterruptedException {
        Matcher matcher = Pattern.compile(pattern).matcher("");
        while (!matcher.find()) {
            matcher.reset(lines.take());
        }
        return matcher.group(1);
    }

    /** Sends SIGTERM, and returns all of standard output. */
    String terminate() {
        process.toHandle().destroy();
        return new String(out.join(), UTF_8);
    }

    /** As kill -9. */
    @Override
    public void close() {
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }
}
