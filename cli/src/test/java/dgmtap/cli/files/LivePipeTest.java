package dgmtap.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.cli.Main;
import dgmtap.cli.console.Console;
import dgmtap.cli.testing.Run;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LivePipeTest {
    private static final Path GAME = Run.ROOT.resolve("captures/cheater.pcap");

    private final CompletableFuture<Boolean> stop = new CompletableFuture<>();

    /** Returns the first half of the game, then runs the action, and then returns the rest. */
    private static InputStream pipe(Runnable inTheMiddle) throws IOException {
        byte[] file = Files.readAllBytes(GAME);
        InputStream pause = new InputStream() {
            @Override
            public int read() {
                inTheMiddle.run();
                return -1;
            }
        };
        return new SequenceInputStream(
                new SequenceInputStream(new ByteArrayInputStream(file, 0, file.length / 2), pause),
                new ByteArrayInputStream(file, file.length / 2, file.length));
    }

    private int run(InputStream in, StringWriter out, String... args) {
        Console.Terminal terminal = new Console.Terminal(false, false, true);
        return Main.run(
                new Console(
                        in,
                        OutputStream.nullOutputStream(),
                        out,
                        new StringWriter(),
                        false,
                        false,
                        Console.DEFAULT_COLUMNS,
                        terminal,
                        Map.of(),
                        stop),
                args);
    }

    @Test
    void aSilentPipeShowsAllThatHasComeAndChangesNoResult() throws IOException {
        byte[] file = Files.readAllBytes(GAME);
        long linesOfHalf = Run.with(
                        new ByteArrayInputStream(file, 0, file.length / 2), false, Map.of(), "read", "-", "-Y", "type")
                .out()
                .lines()
                .count();
        CompletableFuture<Boolean> shown = new CompletableFuture<>();
        StringWriter out = new StringWriter() {
            @Override
            public void flush() {
                if (toString().lines().count() >= linesOfHalf) {
                    shown.complete(true);
                }
            }
        };

        run(pipe(() -> shown.completeOnTimeout(false, 30, TimeUnit.SECONDS).join()), out, "read", "-", "-Y", "type");

        assertThat(linesOfHalf).isGreaterThan(10);
        assertThat(shown).isCompletedWithValue(true);
        assertThat(out).hasToString(Run.of("read", GAME, "-Y", "type").out());
    }

    @ParameterizedTest
    @CsvSource({"text, Incomplete", "json, '\"incomplete\": true'", "junit, '<failure type=\"incomplete\"'"})
    void anInterruptedCheckSaysSoAndFails(String format, String mark) throws IOException {
        StringWriter out = new StringWriter();
        // In pieces this small, the pipe's queue holds only the last few bytes before the stop.
        InputStream in = new FilterInputStream(pipe(() -> stop.complete(true))) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                return super.read(buffer, offset, Math.min(length, 100));
            }
        };

        assertThat(run(in, out, "check", "-", "--format", format)).isEqualTo(2);
        assertThat(out.toString()).contains(mark);
    }
}
