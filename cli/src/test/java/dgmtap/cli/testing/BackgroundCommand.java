package dgmtap.cli.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The real program, running beside a test until it is closed. */
public final class BackgroundCommand implements AutoCloseable {
    private static final String END = "\0";

    private final Process process;
    private final BlockingQueue<String> errors = new LinkedBlockingQueue<>();
    private final BlockingQueue<String> output = new LinkedBlockingQueue<>();

    public BackgroundCommand(Object... args) throws IOException {
        this(Run.process(args));
    }

    public BackgroundCommand(ProcessBuilder builder) throws IOException {
        process = builder.start();
        collect(process.errorReader(UTF_8), errors);
        collect(process.inputReader(UTF_8), output);
    }

    private static void collect(BufferedReader reader, BlockingQueue<String> lines) {
        new Thread(() -> {
                    reader.lines().forEach(lines::add);
                    lines.add(END);
                })
                .start();
    }

    /** Waits for a line on standard error, and returns the pattern's first group. */
    public String await(String pattern) throws InterruptedException {
        return await(errors, pattern);
    }

    public String awaitOutput(String pattern) throws InterruptedException {
        return await(output, pattern);
    }

    private static String await(BlockingQueue<String> lines, String pattern) throws InterruptedException {
        List<String> passed = new ArrayList<>();
        Matcher matcher = Pattern.compile(pattern).matcher("");
        while (!matcher.find()) {
            passed.add(lines.take());
            assertThat(passed).as("waiting for " + pattern).doesNotContain(END);
            matcher.reset(passed.get(passed.size() - 1));
        }
        return matcher.group(1);
    }

    public int exitStatus() throws InterruptedException {
        return process.waitFor();
    }

    /** The signal is named as for kill, as in STOP. */
    public void signal(String name) throws IOException {
        Run kill = Run.toEnd(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()));
        assertThat(kill.status()).as(kill.err()).isZero();
    }

    /** Sends SIGTERM, and returns the rest of standard output. */
    public String terminate() throws InterruptedException {
        process.toHandle().destroy();
        StringJoiner rest = new StringJoiner("\n");
        for (String line = output.take(); !line.equals(END); line = output.take()) {
            rest.add(line);
        }
        return rest.toString();
    }

    /** As kill -9. */
    @Override
    public void close() {
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }
}
