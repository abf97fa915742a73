package dgmtap.cli.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WalkthroughTest {
    @Test
    void eachCommandPrintsTheLinesThatAreShown() throws IOException {
        List<MatchResult> examples = Pattern.compile("(?s)```console\n\\$ dgmtap ([^\n]*)\n(.*?)```")
                .matcher(Files.readString(Run.ROOT.resolve("docs/walkthrough.md")))
                .results()
                .toList();

        assertThat(examples).isNotEmpty().allSatisfy(example -> {
            Object[] words = Stream.of(example.group(1).split(" "))
                    .map(word -> word.startsWith("captures/") ? Run.ROOT.resolve(word) : word)
                    .toArray();
            assertThat(Run.of(words).out().lines())
                    .containsSubsequence(example.group(2).lines().toList());
        });
    }
}
