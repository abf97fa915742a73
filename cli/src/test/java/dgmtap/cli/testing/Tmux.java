package dgmtap.cli.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A shell in a tmux server of the test's own. */
public final class Tmux implements AutoCloseable {
    private final Path socket;

    public Tmux(Path folder) throws IOException, InterruptedException {
        assumeTrue(Run.isInstalled("tmux"), "tmux is not installed");
        this.socket = folder.resolve("tmux");
        run("new-session", "-d", "-x", "80", "-y", "24", "-c", folder.toString(), "sh");
    }

    public String run(String... command) throws IOException, InterruptedException {
        List<String> words = new ArrayList<>(List.of("tmux", "-u", "-f", "/dev/null", "-S", socket.toString()));
        words.addAll(List.of(command));
        Process process = new ProcessBuilder(words).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    /** Runs the real program, as its launcher would, and then says whether the terminal's settings are as before. */
    public void start(Object... args) throws IOException, InterruptedException {
        List<String> command = Run.process(args).command();
        command.addAll(1, List.of("-Ddgmtap.terminals=in,out,err", "-Ddgmtap.charmap=UTF-8"));
        String program = command.stream().map(word -> "'" + word + "'").collect(Collectors.joining(" "));
        Files.writeString(socket.resolveSibling("program"), "echo $$ > pid; exec " + program);
        press("before=$(stty -g); sh program; echo status $? $([ $before = $(stty -g) ] && echo restored)", "Enter");
    }

    public void press(String... keys) throws IOException, InterruptedException {
        run(Stream.concat(Stream.of("send-keys"), Stream.of(keys)).toArray(String[]::new));
    }

    /** Waits until the screen shows the pattern, and returns the match. */
    public Matcher await(String pattern) throws IOException, InterruptedException {
        Matcher matcher = Pattern.compile(pattern).matcher("");
        String screen = "";
        for (long end = System.nanoTime() + Duration.ofSeconds(60).toNanos(); System.nanoTime() - end < 0; ) {
            screen = run("capture-pane", "-p");
            if (matcher.reset(screen).find()) {
                return matcher;
            }
        }
        throw new AssertionError("the screen never showed " + pattern + ":\n" + screen);
    }

    public ProcessHandle program() throws IOException {
        return ProcessHandle.of(Long.parseLong(
                        Files.readString(socket.resolveSibling("pid")).strip()))
                .orElseThrow();
    }

    /** Whether the alternate screen is on, the mouse is reported, the cursor shows and lines wrap. */
    public String modes() throws IOException, InterruptedException {
        return run("display", "-p", "#{alternate_on} #{mouse_any_flag} #{cursor_flag} #{wrap_flag}")
                .strip();
    }

    @Override
    public void close() throws IOException, InterruptedException {
        run("kill-server");
    }
}
