package dgmtap.cli.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Compares the results of {@code check} with each {@code expected.json} under {@code captures/}, and under the folders
 * that {@code -Ddgmtap.corpus} lists. It skips the cases that {@code -Ddgmtap.corpus.skip} names. Commas separate the
 * items of both lists.
 */
class CorpusTest {
    private static final Path SAMPLES = Run.ROOT.resolve("captures");

    @TestFactory
    Stream<DynamicTest> checkGivesTheExpectedResults() throws IOException {
        List<CorpusCase> cases = casesUnder(SAMPLES);
        for (String folder : listedIn("dgmtap.corpus")) {
            cases.addAll(casesUnder(Run.ROOT.resolve(folder)));
        }
        List<String> skipped = listedIn("dgmtap.corpus.skip");
        assertThat(skipped)
                .as("the cases to skip")
                .isSubsetOf(cases.stream().map(CorpusCase::name).toList());
        return cases.stream()
                .map(each -> DynamicTest.dynamicTest(each.name(), () -> {
                    assumeFalse(skipped.contains(each.name()), "dgmtap.corpus.skip names it");
                    try {
                        each.verify();
                    } catch (AssertionError e) {
                        // Surefire reports a dynamic test by its number only.
                        throw new AssertionError(each.name() + ": " + e.getMessage(), e);
                    }
                }));
    }

    @Test
    void everySampleHasExpectedResults() throws IOException {
        assertThat(casesUnder(SAMPLES))
                .map(CorpusCase::name)
                .containsExactlyInAnyOrder(SAMPLES.toFile().list((folder, name) -> name.contains(".pcap")));
    }

    @Test
    void aFolderWithoutCasesFails(@TempDir Path empty) {
        assertThatThrownBy(() -> casesUnder(empty)).hasMessageContaining("the cases under " + empty);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            culprit | {culprit: 'Bob', also: ['server']}   | true
            culprit | {culprit: null}                      | true
            culprit | {culprit: 'Bob'}                     | false
            culprit | {culprit: 'Carol', also: ['Bob', 'server']} | false
            at_most | {at_most: ['malformed', 'no-reply']} | true
            at_most | {at_most: ['malformed']}             | false
            """)
    void onlyErrorsAndWarningsCountAsBlame(String key, String expected, boolean holds) {
        JsonObject summary = parse("""
                {findings: [
                    {code: 'malformed', severity: 'error', culprit: 'Alice (as claimed by 192.0.2.11:4000)'},
                    {code: 'no-reply', severity: 'warning', culprit: 'server'},
                    {code: 'round-timing', severity: 'note', culprit: 'Carol'}]}
                """);

        Throwable failure = catchThrowable(() -> new CorpusCase(SAMPLES, "", parse(expected)).compare(key, summary));

        assertThat(failure instanceof AssertionError).isEqualTo(!holds);
    }

    private static List<CorpusCase> casesUnder(Path folder) throws IOException {
        List<CorpusCase> cases = new ArrayList<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path list : files.filter(file -> file.endsWith("expected.json"))
                    .sorted()
                    .toList()) {
                parse(Files.readString(list))
                        .asMap()
                        .forEach((name, expected) ->
                                cases.add(new CorpusCase(list.getParent(), name, expected.getAsJsonObject())));
            }
        }
        assertThat(cases).as("the cases under " + folder).isNotEmpty();
        return cases;
    }

    private static List<String> listedIn(String property) {
        return Stream.of(System.getProperty(property, "").split(","))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .toList();
    }

    private static JsonObject parse(String json) {
        return JsonParser.parseString(json).getAsJsonObject();
    }
}
