package dgmtap.cli.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dgmtap.cli.testing.Run;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Compares the results of {@code check} with each {@code expected.json} under {@code captures/}, and under the folders
 * that {@code -Ddgmtap.corpus} lists, separated by commas.
 */
class CorpusTest {
    private static final Path SAMPLES = Run.ROOT.resolve("captures");

    @TestFactory
    Stream<DynamicTest> checkGivesTheExpectedResults() throws IOException {
        List<DynamicTest> tests = casesUnder(SAMPLES);
        for (String folder : System.getProperty("dgmtap.corpus", "").split(",")) {
            if (!folder.isBlank()) {
                tests.addAll(casesUnder(Run.ROOT.resolve(folder.strip())));
            }
        }
        return tests.stream();
    }

    @Test
    void everySampleHasExpectedResults() throws IOException {
        assertThat(casesUnder(SAMPLES))
                .map(DynamicTest::getDisplayName)
                .containsExactlyInAnyOrder(SAMPLES.toFile().list((folder, name) -> name.contains(".pcap")));
    }

    @Test
    void aFolderWithoutCasesFails(@TempDir Path empty) {
        assertThatThrownBy(() -> casesUnder(empty)).hasMessageContaining("the cases under " + empty);
    }

    private static List<DynamicTest> casesUnder(Path folder) throws IOException {
        List<DynamicTest> tests = new ArrayList<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path list : files.filter(file -> file.endsWith("expected.json"))
                    .sorted()
                    .toList()) {
                JsonObject cases =
                        JsonParser.parseString(Files.readString(list)).getAsJsonObject();
                for (String name : cases.keySet()) {
                    tests.add(DynamicTest.dynamicTest(
                            name, () -> compare(list.resolveSibling(name), cases.getAsJsonObject(name))));
                }
            }
        }
        assertThat(tests).as("the cases under " + folder).isNotEmpty();
        return tests;
    }

    private static void compare(Path capture, JsonObject expected) {
        Run run = Run.of("check", capture, "--format", "json");
        JsonObject summary = run.json();
        expected.asMap().forEach((key, value) -> {
            switch (key) {
                case "exit" -> assertThat(run.status()).isEqualTo(value.getAsInt());
                case "only_findings" ->
                    assertThat(codes(summary, "error", "warning")).hasSameElementsAs(texts(value));
                case "must_find" ->
                    assertThat(codes(summary, "error", "warning", "note")).containsAll(texts(value));
                case "never_find" ->
                    assertThat(codes(summary, "error", "warning", "note")).noneMatch(texts(value)::contains);
                case "players" ->
                    assertHolds(
                            key,
                            summary.getAsJsonArray("games")
                                    .get(0)
                                    .getAsJsonObject()
                                    .get(key),
                            value);
                default -> assertHolds(key, summary.get(key), value);
            }
        });
        byte[] trace = Run.of("read", capture, "--format", "ndjson").out().getBytes(UTF_8);
        assertThat(Run.with(new ByteArrayInputStream(trace), false, Map.of(), "check", "-", "--format", "json")
                        .json())
                .as("the summary of its trace")
                .isEqualTo(summary);
    }

    /** Only the members that are listed are compared. */
    private static void assertHolds(String path, JsonElement actual, JsonElement expected) {
        if (expected.isJsonObject()) {
            expected.getAsJsonObject()
                    .asMap()
                    .forEach((key, value) -> assertHolds(
                            path + "." + key, actual.getAsJsonObject().get(key), value));
        } else if (expected.isJsonArray()) {
            assertThat(actual.getAsJsonArray()).as(path).hasSameSizeAs(expected.getAsJsonArray());
            for (int i = 0; i < expected.getAsJsonArray().size(); i++) {
                assertHolds(
                        path + "." + i,
                        actual.getAsJsonArray().get(i),
                        expected.getAsJsonArray().get(i));
            }
        } else {
            assertThat(actual).as(path).isEqualTo(expected);
        }
    }

    private static List<String> codes(JsonObject summary, String... severities) {
        return summary.getAsJsonArray("findings").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .filter(finding ->
                        List.of(severities).contains(finding.get("severity").getAsString()))
                .map(finding -> finding.get("code").getAsString())
                .toList();
    }

    private static List<String> texts(JsonElement array) {
        return array.getAsJsonArray().asList().stream()
                .map(JsonElement::getAsString)
                .toList();
    }
}
