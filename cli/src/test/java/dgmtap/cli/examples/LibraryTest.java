package dgmtap.cli.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.cli.testing.Manual;
import dgmtap.cli.testing.Run;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibraryTest {
    private static final String LIBRARY_JARS =
            ".*(dissector.target|dgmtap-dissector|bcprov|gson|jline|jspecify|aircompressor|commons-|tukaani).*";

    @Test
    void theGuidesExampleRunsOnWhatTheModuleExports(@TempDir Path folder) throws Exception {
        Path source = Files.writeString(folder.resolve("Count.java"), Manual.firstBlock("library.md", "java"));
        String modules = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> entry.matches(LIBRARY_JARS))
                .collect(Collectors.joining(File.pathSeparator));
        Process java = new ProcessBuilder(
                        Run.JAVA,
                        "-p",
                        modules,
                        "--add-modules",
                        "dgmtap.dissector",
                        source.toString(),
                        Run.ROOT.resolve("captures/buggy-client.pcap").toString())
                .redirectErrorStream(true)
                .start();

        assertThat(new String(java.getInputStream().readAllBytes(), UTF_8))
                .startsWith("signature-invalid in packet 84")
                .contains("{BEGIN_GAME=2, CHAT_SEND=2,");
        assertThat(java.waitFor()).isZero();
    }
}
