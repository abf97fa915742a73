package dgmtap.cli.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.cli.Main;
import dgmtap.cli.console.Console;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A command that runs beside a test until it is closed, in this JVM or in a process of its own. */
public final class BackgroundCommand implements AutoCloseable {
    private static final String END = "\0";

    private final @Nullable Process process;
    private final CompletableFuture<Integer> exitStatus;
    private final CompletableFuture<Boolean> stopRequest = new CompletableFuture<>();
    private final BlockingQueue<String> errors = new LinkedBlockingQueue<>();
    private final BlockingQueue<String> output = new LinkedBlockingQueue<>();

    /** Runs the command on a thread of this JVM, which is much cheaper than a process. */
    public BackgroundCommand(Object... args) throws IOException {
        process = null;
        Writer out = pipeTo(output);
        Writer err = pipeTo(errors);
        Console console = new Console(
                InputStream.nullInputStream(),
                OutputStream.nullOutputStream(),
                out,
                err,
                false,
                false,
                Console.DEFAULT_COLUMNS,
                new Console.Terminal(false, false, true),
                Map.of(),
                stopRequest);
        exitStatus = CompletableFuture.supplyAsync(
                () -> {
                    try (out;
                            err) {
                        return Main.run(
                                console, Stream.of(args).map(Object::toString).toArray(String[]::new));
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                },
                task -> new Thread(task, "command").start());
    }

    /** Runs a process, for a test that is about signals, limits or namespaces. */
    public BackgroundCommand(ProcessBuilder builder) throws IOException {
        process = builder.start();
        exitStatus = process.onExit().thenApply(Process::exitValue);
        collect(process.errorReader(UTF_8), errors);
        collect(process.inputReader(UTF_8), output);
    }

    private static Writer pipeTo(BlockingQueue<String> lines) throws IOException {
        Pipe pipe = Pipe.open();
        collect(new BufferedReader(Channels.newReader(pipe.source(), UTF_8)), lines);
        return Console.writerTo(Channels.newOutputStream(pipe.sink()));
    }

    private static void collect(BufferedReader reader, BlockingQueue<String> lines) {
        new Thread(() -> {
                    try (reader) {
                        reader.lines().forEach(lines::add);
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    } finally {
                        lines.add(END);
                    }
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

    public int exitStatus() {
        return exitStatus.join();
    }

    /** Sends the process a signal, named as for {@code kill}, such as STOP. */
    public void signal(String name) throws IOException {
        Run kill = Run.toEnd(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()));
        assertThat(kill.status()).as(kill.err()).isZero();
    }

    /** Stops the command as SIGTERM does, and returns the rest of standard output. */
    public String terminate() throws InterruptedException {
        stop(ProcessHandle::destroy);
        StringJoiner rest = new StringJoiner("\n");
        for (String line = output.take(); !line.equals(END); line = output.take()) {
            rest.add(line);
        }
        return rest.toString();
    }

    /** Ends a process as {@code kill -9} does, or stops a command in this JVM, and waits for its end. */
    @Override
    public void close() {
        stop(ProcessHandle::destroyForcibly);
        exitStatus.join();
    }

    private void stop(Consumer<ProcessHandle> signal) {
        if (process == null) {
            stopRequest.complete(true);
        } else {
            signal.accept(process.toHandle());
        }
    }
}
