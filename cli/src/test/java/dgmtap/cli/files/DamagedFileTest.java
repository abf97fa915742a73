package dgmtap.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DamagedFileTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {"check", "check --format json", "check --format junit", "read", "read --format json", "view"})
    void damageIsStatus2AfterWhatCameBeforeButACutIsNot(String command) throws IOException {
        String trace =
                Run.of("read", Run.resource("clean.pcap"), "--format", "ndjson").out();
        int cut = trace.indexOf("\"index\":9,");
        Path file = folder.resolve("game.ndjson");
        Object[] args =
                Stream.concat(Stream.of(command.split(" ")), Stream.of(file)).toArray();

        Files.writeString(file, trace.substring(0, cut) + "?" + trace.substring(cut));
        Run damaged = Run.of(args);
        Files.writeString(file, trace.substring(0, cut));
        Run cutShort = Run.of(args);

        assertThat(damaged.status()).isEqualTo(2);
        assertThat(damaged.err()).contains("cannot read all of " + file).containsOnlyOnce("record 10 is not JSON");
        assertThat(damaged.out()).isNotEmpty();
        assertThat(cutShort.status()).isZero();
        assertThat(cutShort.out() + cutShort.err()).contains("record 10 is cut short");
    }
}
