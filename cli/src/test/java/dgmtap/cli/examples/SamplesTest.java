package dgmtap.cli.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs each command of the samples' README, and fails if a committed sample differs from what it writes. */
class SamplesTest {
    private static final Path FOLDER = Run.ROOT.resolve("captures");
    private static final Pattern ROW =
            Pattern.compile("\\| `dgmtap (generate -w (\\S+)[^`]*)` \\| (?:`([a-z-]+)`|none) \\|");

    @TempDir
    Path scratch;

    static Stream<Arguments> samples() throws IOException {
        return ROW.matcher(Files.readString(FOLDER.resolve("README.md")))
                .results()
                .map(row -> Arguments.of(row.group(2), row.group(1), row.group(3)));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("samples")
    void isCurrentAndGivesItsFinding(String name, String command, String code) throws IOException {
        Path fresh = scratch.resolve(name);
        Run.of(Stream.of(command.split(" "))
                .map(word -> word.equals(name) ? fresh : word)
                .toArray());
        if (Boolean.getBoolean("dgmtap.update")) {
            Files.copy(fresh, FOLDER.resolve(name), StandardCopyOption.REPLACE_EXISTING);
        }

        assertThat(Files.mismatch(fresh, FOLDER.resolve(name)))
                .as("run: mvn verify -Ddgmtap.update")
                .isEqualTo(-1);
        assertThat(Run.of("check", fresh, "--format", "json").json().getAsJsonArray("findings"))
                .map(finding -> finding.getAsJsonObject().get("code").getAsString())
                .isEqualTo(Stream.ofNullable(code).toList());
    }

    @Test
    void everySampleIsListed() throws IOException {
        assertThat(FOLDER.toFile().list((folder, name) -> name.contains(".pcap")))
                .containsExactlyInAnyOrderElementsOf(
                        samples().map(row -> (String) row.get()[0]).toList());
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("samples")
    void wiresharkHasNoComplaint(String name) throws Exception {
        assumeTrue(Run.isInstalled("tshark"), "tshark is not installed");
        Path capture = FOLDER.resolve(name);
        Process tshark = new ProcessBuilder(
                        "tshark",
                        "-n",
                        "-r",
                        capture.toString(),
                        "-o",
                        "tcp.check_checksum:TRUE",
                        "-o",
                        "ip.check_checksum:TRUE",
                        "-o",
                        "udp.check_checksum:TRUE",
                        "-Y",
                        "(tcp || udp) && !(_ws.expert.severity >= warning) && !tcp.analysis.flags")
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();

        assertThat(tshark.inputReader().lines().count())
                .isEqualTo(Run.of("check", capture, "--format", "json")
                        .json()
                        .get("packets")
                        .getAsLong());
    }
}
