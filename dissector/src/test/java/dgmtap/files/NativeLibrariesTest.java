package dgmtap.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "the libraries choose their own folder there")
class NativeLibrariesTest {
    private static final String PROPERTY = "dgmtap.test.tmpdir";

    @TempDir
    Path folder;

    @Test
    void theLibraryUnpacksIntoTheFirstFolderThatWorksAndLeavesNothing() throws Exception {
        List<Path> unpacked = new ArrayList<>();

        NativeLibraries.load(
                "it",
                PROPERTY,
                () -> unpacked.add(Files.createFile(Path.of(System.getProperty(PROPERTY), "lib.so"))),
                List.of(folder.resolve("missing"), folder));

        assertThat(unpacked).singleElement().matches(file -> file.startsWith(folder));
        assertThat(folder).isEmptyDirectory();
        assertThat(System.getProperty(PROPERTY)).isNull();
    }

    @Test
    void withoutAFolderTheFailureSaysWhatIsWrongWithEach() {
        Path missing = folder.resolve("missing");

        assertThatThrownBy(() -> NativeLibraries.load("it", PROPERTY, NativeLibrariesTest::fail, List.of(missing)))
                .hasMessageContainingAll(missing + ": no such file or folder", "set TMPDIR");
    }

    @Test
    void anotherFailureIsNotBlamedOnTheFolders() {
        List<Path> candidates = List.of(folder.resolve("missing"), folder);

        assertThatThrownBy(() -> NativeLibraries.load("it", PROPERTY, NativeLibrariesTest::fail, candidates))
                .hasMessage("the native code of it cannot be loaded: wrong processor");
    }

    private static boolean fail() throws IOException {
        throw new IOException("cannot open", new UnsatisfiedLinkError("wrong processor"));
    }
}
