package dgmtap.screen;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.screen.widget.Shortcut;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Keeps the table at the end of docs/screen.md equal to the list of keys. */
class ScreenPageTest {
    private static final Path PAGE = Path.of(System.getProperty("dgmtap.root"), "docs", "screen.md");
    private static final String TABLE_HEAD = "| Where | Keys | What they do |\n|---|---|---|\n";

    @Test
    void thePageListsEveryKey() throws IOException {
        String old = Files.readString(PAGE);
        StringBuilder page = new StringBuilder(old.substring(0, old.indexOf(TABLE_HEAD))).append(TABLE_HEAD);
        for (Shortcut.Scope scope : Shortcut.Scope.values()) {
            String where = "**" + scope.title() + "**";
            for (Shortcut shortcut : scope.shortcuts()) {
                String keys = shortcut.shownKeys().stream().collect(Collectors.joining("` `", "`", "`"));
                page.append("| " + where + " | " + keys + " | " + shortcut.description() + " |\n");
                where = "";
            }
        }
        if (Boolean.getBoolean("dgmtap.update")) {
            Files.writeString(PAGE, page);
        }
        assertThat(PAGE).as("run: mvn verify -Ddgmtap.update").content(UTF_8).isEqualTo(page.toString());
    }
}
