package dgmtap.cli.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dgmtap.cli.options.Addresses;
import dgmtap.cli.testing.Run;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.random.SeededRandom;
import dgmtap.reference.dgmt.server.Server;
import dgmtap.reference.dgmt.store.Store;
import dgmtap.reference.host.NettyHost;
import dgmtap.stream.Endpoint;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.security.SecureRandom;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A reader that has gone is no failure, in any language. A full disk is one. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "it needs /dev/full")
class BrokenPipeTest {
    private static final File FULL_DISK = new File("/dev/full");
    private static final String CHEATER =
            Run.ROOT.resolve("captures/cheater.pcap").toString();

    /** Makes the reference server fail the probe, by refusing every account. */
    private static final class RefusingStore implements Store {
        @Override
        public boolean register(Secrets account) {
            return false;
        }

        @Override
        public Authentication authenticate(String username, String password) {
            return Authentication.refused(Answers.Authentication.UNKNOWN_USERNAME);
        }

        @Override
        public void record(GameReport report) {}
    }

    @ParameterizedTest
    @CsvSource({
        "read FILE, 0",
        "read FILE --format ndjson, 0",
        "view FILE, 0",
        "check FILE, 1",
        "explain equivocation, 0",
        "generate --rounds 1 -w -, 0",
        "probe server --list, 0",
        "--help, 0"
    })
    void onlyAFullDiskChangesTheStatus(String command, int status) throws IOException {
        Object[] args = Stream.of(command.split(" "))
                .map(word -> word.equals("FILE") ? CHEATER : word)
                .toArray();
        try (OutputStream pipe = closedPipe();
                OutputStream disk = new FileOutputStream(FULL_DISK)) {
            Run unread = Run.into(pipe, args);
            Run full = Run.into(disk, args);

            assertThat(unread.err()).doesNotContain("cannot");
            assertThat(unread.status()).isEqualTo(status);
            assertThat(full.err()).contains("cannot write");
            assertThat(full.status()).isEqualTo(2);
        }
    }

    @Test
    void theProbesVerdictStandsIfNobodyReadsIt() throws IOException {
        Server.Settings settings = new Server.Settings(
                ServerKey.generate(1024, new SeededRandom(1)),
                new RefusingStore(),
                false,
                new SecureRandom(),
                line -> {});
        try (NettyHost host = new NettyHost(bug -> {}, warning -> {});
                OutputStream pipe = closedPipe()) {
            Endpoint server = host.call(() -> new Server(host, settings).listen(Addresses.parse("0")))
                    .endpoint();

            Run run = Run.into(pipe, "probe", "server", server, "--only", "hello-success,user-success");

            assertThat(run.status()).as(run.err()).isEqualTo(1);
        }
    }

    @Test
    void theTwoAreToldApartInSpanish() throws Exception {
        Run full = Run.toEnd(inSpanish("--version").redirectOutput(FULL_DISK));
        assumeFalse(full.err().contains("No space"), "the C library's Spanish messages are not installed");
        assertThat(full.status()).isEqualTo(2);

        Process reader = inSpanish("read", "-").start();
        reader.getInputStream().close();
        try (OutputStream capture = reader.getOutputStream()) {
            Files.copy(Run.resource("clean.pcap"), capture);
        }

        assertThat(reader.getErrorStream()).isEmpty();
        assertThat(reader.waitFor()).isZero();
    }

    private static ProcessBuilder inSpanish(Object... args) {
        ProcessBuilder builder = Run.process(args);
        builder.environment().putAll(Map.of("LC_ALL", "C.UTF-8", "LANGUAGE", "es"));
        return builder;
    }

    private static OutputStream closedPipe() throws IOException {
        Pipe pipe = Pipe.open();
        pipe.source().close();
        return Channels.newOutputStream(pipe.sink());
    }
}
