package dgmtap.cli.reload;

import dgmtap.cli.testing.Lockers;
import dgmtap.cli.testing.Tmux;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReloadOnScreenTest {
    @TempDir
    Path folder;

    @Test
    void savingKeepsTheFilterAndTheSelectionAndAMistakeKeepsTheDescription() throws Exception {
        String text = Lockers.description();
        Path file = Files.writeString(folder.resolve("lockers.ksy"), text);
        Lockers.writeCapture(folder.resolve("lockers.pcap"));
        try (Tmux tmux = new Tmux(folder)) {
            tmux.start("view", "lockers.pcap", "--plugin", "lockers.ksy", "-Y", "type == PUT");
            tmux.await("item=scarf");
            tmux.press("Down");
            tmux.await("▸.*item=coat");

            Files.writeString(file, text.replace("type: u2", "type: u3"));
            tmux.await("(?s)item=coat.*lockers.ksy:11: ");

            Files.writeString(file, text.replace("id: item", "id: thing"));
            tmux.await("(?s)Filter: type == PUT.*▸[^\n]*thing=coat.*5 messages");
            tmux.press("q");
            tmux.await("status 0 restored");
        }
    }
}
