package dgmtap.cli.reload;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.cli.console.Failure;
import dgmtap.cli.protocols.DescriptionFiles;
import dgmtap.cli.protocols.Plugins;
import dgmtap.described.DescribedProtocol;
import dgmtap.journal.Journal;
import dgmtap.protocol.Protocol;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DescriptionWatcherTest {
    private static final String MAIN = "meta: {id: main, imports: [part]}\nseq: [{id: body, type: part}]\n";

    @TempDir
    Path folder;

    private final List<String> notices = new ArrayList<>();
    private DescriptionWatcher watcher;

    @BeforeEach
    void watch() throws IOException {
        Path main = save("main.ksy", MAIN);
        savePart("part", "first");
        DescribedProtocol protocol = Plugins.loadDescription(main);
        watcher = new DescriptionWatcher(
                new DescriptionFiles(List.of(protocol), Map.of(main, protocol)), this::decodeAgain, notices::add);
        poll(2);
    }

    private Journal decodeAgain(List<Protocol> protocols) {
        if (protocols.get(0).vocabulary().fields().containsKey("refused")) {
            throw new Failure("an option does not fit");
        }
        return new Journal(protocols, 1 << 20);
    }

    /** Saves by renaming, as many editors do. */
    private Path save(String name, String text) throws IOException {
        return Files.move(
                Files.writeString(folder.resolve("new"), text), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    }

    private void savePart(String id, String field) throws IOException {
        save(id + ".ksy", "meta: {id: " + id + "}\nseq: [{id: " + field + ", type: u1}]\n");
    }

    private void poll(int count) {
        for (int i = 0; i < count; i++) {
            watcher.poll();
        }
    }

    private Map<String, ?> reloadedFields() {
        assertThat(watcher.hasChanged()).isTrue();
        return watcher.reload().orElseThrow().protocols().get(0).vocabulary().fields();
    }

    @Test
    void savingAnImportReloadsOnce() throws IOException {
        savePart("part", "second");
        poll(2);

        assertThat(reloadedFields()).containsKey("second").doesNotContainKey("first");
        poll(10);
        assertThat(watcher.hasChanged()).isFalse();
        assertThat(notices).singleElement().asString().contains("reloaded", "main.ksy");
    }

    @Test
    void aFileThatIsMissingForAMomentAndReturnsUnchangedDoesNothing() throws IOException {
        Files.delete(folder.resolve("main.ksy"));
        poll(1);
        assertThat(watcher.problem()).isEmpty();
        save("main.ksy", MAIN);
        poll(2);

        assertThat(watcher.hasChanged()).isFalse();
    }

    @Test
    void aMistakeIsShownUntilTheImportThatItLacksAppears() throws IOException {
        save("main.ksy", MAIN.replace("part", "other"));
        poll(2);
        assertThat(watcher.problem().orElseThrow()).contains("main.ksy:1", "other.ksy");
        assertThat(watcher.hasChanged()).isFalse();

        savePart("other", "third");
        poll(10);

        assertThat(watcher.problem()).isEmpty();
        assertThat(reloadedFields()).containsKey("third");
    }

    @Test
    void aDescriptionThatTheOptionsDoNotFitIsAProblem() throws IOException {
        savePart("part", "refused");
        poll(2);

        assertThat(watcher.reload()).isEmpty();
        assertThat(watcher.problem().orElseThrow()).contains("an option does not fit");
        assertThat(watcher.hasChanged()).isFalse();
    }
}
