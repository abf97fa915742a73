package dgmtap.screen;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.screen.widget.Shortcut;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Keeps docs/screen.md true: its pictures of the screen, and its table of keys. */
class ScreenPageTest {
    private static final Path PAGE = Path.of(System.getProperty("dgmtap.root"), "docs", "screen.md");
    private static final String TABLE_HEAD = "| Where | Keys | What they do |\n|---|---|---|\n";

    @Test
    void thePicturesShowTheRealScreen() throws IOException {
        ScreenDriver driver = ScreenDriver.viewing("cheater.pcap");

        assertThat(PAGE)
                .content(UTF_8)
                .contains(picture(driver.press("n"), 11, 18))
                .contains(picture(driver.press("=", "n"), 1, 14));
    }

    private static String picture(ScreenDriver driver, int startRow, int endRow) {
        return driver.lines().subList(startRow, endRow).stream()
                .map(String::stripTrailing)
                .collect(Collectors.joining("\n", "```\n", "\n```"));
    }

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
