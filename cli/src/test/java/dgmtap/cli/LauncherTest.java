package dgmtap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "Windows has a launcher of its own")
class LauncherTest {
    @Test
    void aColonInThePathIsNamedAsTheCause(@TempDir Path scratch) throws IOException {
        Path folder = Files.createDirectory(scratch.resolve("backup 12:30"));
        Path launcher = Files.copy(Run.ROOT.resolve("dgmtap"), folder.resolve("dgmtap"));

        Run run = Run.toEnd(new ProcessBuilder("sh", launcher.toString(), "--version"));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("backup 12:30", "colon", "rename the folder");
    }
}
