package dgmtap.cli.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the examples of the README and of {@code docs/}, and follows their links. An example with a description needs
 * that file and its traffic, so the tests of descriptions run those.
 */
class ManualTest {
    private static final Pattern CONSOLE_BLOCK = Pattern.compile("(?s)```console\n(.*?)```");
    private static final Pattern LOCAL_LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]*))?\\)");

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Run.ROOT.resolve("docs"))) {
            return Stream.concat(Stream.of(Run.ROOT.resolve("README.md")), docs.sorted())
                    .filter(file -> file.toString().endsWith(".md"))
                    .toList();
        }
    }

    static List<Named<ManualExample>> examples() throws IOException {
        List<Named<ManualExample>> examples = new ArrayList<>();
        for (Path page : pages()) {
            String name = page.getFileName().toString();
            CONSOLE_BLOCK
                    .matcher(Files.readString(page))
                    .results()
                    .filter(block -> !block.group(1).contains(".ksy"))
                    .forEach(block -> examples.add(Named.of(name, new ManualExample(name, block.group(1)))));
        }
        return examples;
    }

    @ParameterizedTest
    @MethodSource("examples")
    void eachCommandPrintsTheLinesThatAreShown(ManualExample example, @TempDir Path scratch) throws Exception {
        example.verify(scratch);
    }

    @Test
    void anExampleWithOtherOutputFails(@TempDir Path scratch) {
        ManualExample example = new ManualExample("page", "$ dgmtap check captures/cheater.pcap\nNo findings...\n");

        assertThatThrownBy(() -> example.verify(scratch)).hasMessageContaining("page shows the line");
    }

    @ParameterizedTest
    @MethodSource("pages")
    void eachLinkLeadsToAPageAndAHeading(Path page) throws IOException {
        for (MatchResult link :
                LOCAL_LINK.matcher(Files.readString(page)).results().toList()) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            assertThat(target).as("a link in " + page).exists();
            if (link.group(2) != null) {
                assertThat(anchorsOf(target))
                        .as("the anchors that " + page + " links to")
                        .contains(link.group(2));
            }
        }
    }

    private static List<String> anchorsOf(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(heading -> heading.replaceAll("[^\\w -]", "").strip().replace(' ', '-'))
                .map(anchor -> anchor.toLowerCase(Locale.ROOT))
                .toList();
    }
}
