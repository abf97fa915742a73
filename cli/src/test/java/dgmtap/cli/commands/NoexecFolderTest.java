package dgmtap.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dgmtap.cli.testing.BackgroundCommand;
import dgmtap.cli.testing.Run;
import dgmtap.cli.testing.ServerDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** SQLite and JNA where the temporary folder is mounted noexec. Each process gets that mount for itself alone. */
class NoexecFolderTest {
    @TempDir
    Path folder;

    private Path noexec;

    @BeforeEach
    void requireMounts() throws IOException {
        noexec = Files.createDirectory(folder.resolve("noexec"));
        assumeTrue(
                Run.isRoot()
                        && Run.isInstalled("unshare")
                        && Run.toEnd(withMount(new ProcessBuilder("true"))).status() == 0,
                "a private mount needs root and unshare");
    }

    @Test
    void theServerUsesAnotherFolder() throws Exception {
        try (BackgroundCommand server = new BackgroundCommand(
                dgmtap(folder, "server", "--listen", 0, "--db", ServerDatabase.createIn(folder)))) {
            assertThat(server.await("(listening|cannot.*)")).isEqualTo("listening");
        }
    }

    @Test
    void theSnifferUsesAnotherFolderAndItsLibrariesPrintNothing() throws IOException {
        assumeTrue(Run.of("sniff", "--list").status() == 0, "listing the interfaces needs libpcap");

        Run run = Run.toEnd(dgmtap(folder, "sniff", "--list"));

        assertThat(run.err()).isEmpty();
        assertThat(run.out()).contains("127.0.0.1");
    }

    @Test
    void withNoOtherFolderTheCauseIsNamed() throws IOException {
        Path database = folder.resolve("db");

        assertThat(List.of(
                        Run.toEnd(dgmtap(noexec, "server", "--listen", 0, "--db", database)),
                        Run.toEnd(dgmtap(noexec, "sniff", "--list"))))
                .allSatisfy(run -> {
                    assertThat(run.err())
                            .contains(noexec + ": mounted noexec", "set TMPDIR")
                            .hasLineCount(1);
                    assertThat(run.status()).isEqualTo(2);
                });
        assertThat(database).doesNotExist();
    }

    private ProcessBuilder dgmtap(Path home, Object... args) {
        ProcessBuilder builder = Run.process(args);
        builder.command().addAll(1, List.of("-Djava.io.tmpdir=" + noexec, "-Duser.home=" + home));
        builder.environment().keySet().removeAll(Set.of("TMPDIR", "XDG_RUNTIME_DIR"));
        builder.environment().put("XDG_CACHE_HOME", noexec.toString());
        return withMount(builder);
    }

    private ProcessBuilder withMount(ProcessBuilder builder) {
        String script = "mount -t tmpfs -o noexec none \"$0\" && exec \"$@\"";
        builder.command().addAll(0, List.of("unshare", "--mount", "sh", "-c", script, noexec.toString()));
        return builder;
    }
}
