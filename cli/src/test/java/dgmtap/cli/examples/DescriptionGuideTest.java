package dgmtap.cli.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.cli.testing.Lockers;
import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The description in docs/plugins.md does what that page shows. */
class DescriptionGuideTest {
    private static final Pattern COMMAND = Pattern.compile("(?m)^\\$ dgmtap (.*)\n((?:(?!\\$ |```).*\n)*)");

    @TempDir
    Path folder;

    private Path description;
    private Path capture;

    @BeforeEach
    void writeFiles() throws IOException {
        description = Files.writeString(folder.resolve("lockers.ksy"), Lockers.description());
        capture = Lockers.writeCapture(folder.resolve("lockers.pcapng"));
    }

    @Test
    void eachCommandPrintsWhatThePageShows() throws IOException {
        String page = Files.readString(Lockers.GUIDE);
        String actual = COMMAND.matcher(page)
                .replaceAll(example ->
                        Matcher.quoteReplacement("$ dgmtap " + example.group(1) + "\n" + run(example.group(1))));
        if (System.getProperty("dgmtap.update") != null) {
            Files.writeString(Lockers.GUIDE, actual);
        }

        assertThat(Files.readString(Lockers.GUIDE))
                .isEqualTo(actual)
                .contains("(answers packet ", "malformed", "no-reply");
    }

    private String run(String command) {
        Object[] words = Pattern.compile("'[^']*'|\\S+")
                .matcher(command)
                .results()
                .map(MatchResult::group)
                .map(word -> word.startsWith("lockers.") ? folder.resolve(word) : word.replace("'", ""))
                .toArray();
        return Run.of(words).out().replace(folder + "/", "");
    }

    @Test
    void aTraceOpensWithoutTheFile() throws IOException {
        String listing = Run.of("read", capture, "--plugin", description).out();
        Path trace = folder.resolve("trace.json");
        Run.of("read", capture, "--plugin", description, "--format", "json", "-o", trace);
        Files.delete(description);

        assertThat(Run.of("read", trace).out()).isEqualTo(listing).contains("STORED");
    }

    @Test
    void theFileNeedsNoKeysOfDgmtapWithDecodeAs() throws IOException {
        Files.writeString(description, Lockers.description().replaceAll("(?s)  -dgmtap:.*?\nseq:", "seq:"));

        assertThat(Run.of(
                                "read",
                                capture,
                                "--plugin",
                                description,
                                "--decode-as",
                                "7450=lockers",
                                "-T",
                                "fields",
                                "-e",
                                "item")
                        .out()
                        .split("\\s+"))
                .containsExactly("hat", "coat", "scarf");
    }
}
