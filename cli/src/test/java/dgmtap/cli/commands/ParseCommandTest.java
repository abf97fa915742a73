package dgmtap.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the example of docs/parse.md. */
class ParseCommandTest {
    private static final String WHOLE = "4c4b010003416e6e020002426f";

    @TempDir
    Path folder;

    /** Returns the page's code blocks at the odd indexes. */
    private static List<String> blocks() throws IOException {
        return List.of(Files.readString(Run.ROOT.resolve("docs/parse.md")).split("```\\w*\n"));
    }

    private Run parse(String description, String hex, String format) throws IOException {
        return Run.of(
                "parse",
                Files.writeString(folder.resolve("lockers.ksy"), description),
                Files.write(folder.resolve("lockers.bin"), HexFormat.of().parseHex(hex)),
                "--format",
                format);
    }

    @Test
    void printsWhatThePageShows() throws IOException {
        Run run = parse(blocks().get(1), WHOLE, "text");

        assertThat(run.status()).isZero();
        assertThat(blocks().get(3)).isEqualTo("$ dgmtap parse lockers.ksy lockers.bin\n" + run.out());
    }

    @Test
    void dataThatDoesNotFitGivesStatus1AndWhatWasRead() throws IOException {
        Run run = parse(blocks().get(1), WHOLE.substring(0, WHOLE.length() - 2), "json");

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.json().getAsJsonArray("entries")).hasSize(2);
        assertThat(run.err()).contains("at offset 11, entries[1].name");
        assertThat(blocks().get(5)).contains(run.err());
    }

    @Test
    void aWrongDescriptionGivesStatus2() throws IOException {
        Run run = parse(blocks().get(1).replace("size: len_name", "size: len_nam"), WHOLE, "json");

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains("lockers.ksy:12: ", "did you mean len_name?");
    }
}
