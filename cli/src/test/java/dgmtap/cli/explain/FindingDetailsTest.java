package dgmtap.cli.explain;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dgmtap.cli.testing.Run;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FindingDetailsTest {
    private static final Path CHEATER = Run.ROOT.resolve("captures/cheater.pcap");

    @TempDir
    Path folder;

    private static String findingsOf(Run run) {
        return run.out().substring(run.out().indexOf("error "));
    }

    private static Run checkPipe(byte[] input) {
        return Run.with(new ByteArrayInputStream(input), false, Map.of(), "check", "-");
    }

    @Test
    void aPipeAndATraceShowTheSameBytesAsTheFile() throws IOException {
        Path trace = folder.resolve("trace.ndjson");
        Run.of("read", CHEATER, "--format", "ndjson", "-o", trace);
        String fromFile = findingsOf(Run.of("check", CHEATER));

        assertThat(fromFile).contains("^^^", "packet 397, sent to Alice: ROUND", "---", "fix:", "revision 1.2.0.4");
        assertThat(findingsOf(checkPipe(Files.readAllBytes(CHEATER)))).isEqualTo(fromFile);
        assertThat(findingsOf(Run.of("check", trace))).isEqualTo(fromFile);
    }

    @Test
    void aFilteredTraceKeepsTheLinkToAMessageThatItLacks() {
        Path trace = folder.resolve("trace.ndjson");
        Run.of("read", CHEATER, "-Y", "packet == 399", "--format", "ndjson", "-o", trace);

        JsonObject link = firstLink(trace);

        assertThat(link).isEqualTo(firstLink(CHEATER));
        assertThat(link.get("role").getAsString()).isEqualTo("sent to Alice");
        assertThat(link.getAsJsonObject("range").get("start").getAsInt()).isEqualTo(24);
        assertThat(Run.of("check", trace).out()).contains("^^^", "packet 397, sent to Alice: not kept");
    }

    private static JsonObject firstLink(Path file) {
        JsonObject finding = Run.of("check", file, "--format", "json")
                .json()
                .getAsJsonArray("findings")
                .get(0)
                .getAsJsonObject();
        return finding.getAsJsonArray("evidence").get(0).getAsJsonObject();
    }

    @Test
    void aPasswordIsHiddenEvenIfItsSizeIsWrong() throws IOException {
        Path file = folder.resolve("game.pcap");
        Run.of("generate", "-w", file, "--players", "2", "--rounds", "3", "--full");
        String password = Run.of("read", file, "-Y", "type == JOIN_LOBBY", "-T", "fields", "-e", "password")
                .out()
                .lines()
                .findFirst()
                .orElseThrow();
        byte[] capture = Files.readAllBytes(file);
        capture[new String(capture, ISO_8859_1).indexOf(password) - 1] = 2;

        String report = findingsOf(checkPipe(capture));

        assertThat(report).contains("JOIN_LOBBY", "** **").doesNotContain(password.substring(password.length() - 5));
    }

    @Test
    void explainNamesTheDocumentOfASectionAndStatesItsRules() {
        assertThat(Run.of("explain", "§3.7").out())
                .contains(
                        "MindTris Protocol Specification",
                        "https://",
                        "The members of a lobby have different peer IDs.")
                .doesNotContain("section 3.14");
        assertThat(Run.of("explain", "room-limit").out()).contains("R-Type Protocol", "section 1.1");
        assertThat(Run.of("explain", "9.9").status()).isEqualTo(2);
    }
}
