package dgmtap.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GenerateCommandTest {
    @ParameterizedTest
    @ValueSource(strings = {"same.pcap", "./same.pcap"})
    void theKeyAndTheCaptureCannotShareAFile(String keyName, @TempDir Path folder) throws IOException {
        Path capture = folder.resolve("same.pcap");
        Object[] args = {"generate", "-w", capture, "--export-key", folder.resolve(keyName)};

        Run fresh = Run.of(args);
        Files.writeString(capture, "kept");
        Run existing = Run.of(args);

        assertThat(fresh.status()).isEqualTo(2);
        assertThat(existing.status()).isEqualTo(2);
        assertThat(existing.err()).contains("-w and --export-key name the same file");
        assertThat(capture).hasContent("kept");
    }
}
