package dgmtap.fuzz;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dgmtap.bytes.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays the inputs with which the fuzzer has found bugs, and the seeds that it starts from. */
class FuzzTargetTest {
    private static final Path FINDINGS = Path.of("src/test/resources/findings");

    static List<Path> findings() throws IOException {
        try (Stream<Path> files = Files.walk(FINDINGS)) {
            return files.filter(Files::isRegularFile).sorted().toList();
        }
    }

    @ParameterizedTest
    @MethodSource("findings")
    void isReadOrRefused(Path finding) {
        FuzzTarget target =
                FuzzTarget.valueOf(finding.getParent().getFileName().toString().toUpperCase(Locale.ROOT));

        assertThatNoException().isThrownBy(() -> target.accepts(Bytes.wrap(Files.readAllBytes(finding))));
    }

    @ParameterizedTest
    @EnumSource
    void seedsAreAccepted(FuzzTarget target) throws IOException {
        for (Bytes seed : target.seeds()) {
            assertThat(target.accepts(seed)).isTrue();
        }
    }
}
