package dgmtap.cli.extcap;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dgmtap.cli.testing.BackgroundCommand;
import dgmtap.cli.testing.Run;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExtcapCommandTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final String HELLO = "DGMT\0\13\0\1\2\0\4";

    @TempDir
    Path folder;

    @Test
    void passesEachPacketOnAtOnceAndEndsQuietlyWhenThePipeIsClosed() throws IOException {
        Path fifo = folder.resolve("fifo");
        assertThat(Run.toEnd(new ProcessBuilder("mkfifo", fifo.toString())).status())
                .isZero();
        int port = Run.freePorts(1).get(0);
        try (ServerSocket server = new ServerSocket(0, 5, LOOPBACK)) {
            CompletableFuture<Run> run = CompletableFuture.supplyAsync(
                    () -> capture(fifo, "--listen=" + port, "--upstream=" + server.getLocalPort()),
                    task -> new Thread(task).start());
            InputStream packets = new FileInputStream(fifo.toFile());
            // The file's header comes once the proxy listens.
            StringBuilder received = new StringBuilder().append((char) packets.read());
            try (Socket client = new Socket(LOOPBACK, port)) {
                client.getOutputStream().write(HELLO.getBytes(ISO_8859_1));
                while (received.indexOf(HELLO) < 0) {
                    int next = packets.read();
                    assertThat(next).isNotNegative();
                    received.append((char) next);
                }
                packets.close();
                client.getOutputStream().write(HELLO.getBytes(ISO_8859_1));

                assertThat(run.join()).isEqualTo(new Run(0, "", ""));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "--listen=x, --listen: \"x\" is not [HOST:]PORT",
        "--listen=0, needs a port other than 0",
        "--extcap-capture-filter=tcp, takes no capture filter",
        "--extcap-interface=eth0, there is no interface \"eth0\""
    })
    void namesWhatIsWrong(String option, String error) throws IOException {
        try (Socket closed = Run.closedPort()) {
            Run run = capture(folder.resolve("out"), option, "--upstream=" + closed.getLocalPort());

            assertThat(run.status()).isEqualTo(2);
            assertThat(run.err()).contains(error);
        }
    }

    private static Run capture(Path fifo, String option, String otherOption) {
        return Run.of("wireshark", "extcap", "--capture", "--fifo", fifo, option, otherOption);
    }

    @Test
    void tsharkCapturesThroughTheInstalledInterface() throws Exception {
        assumeTrue(Run.isInstalled("tshark"), "tshark is not installed");
        Path configuration = folder.resolve("it's \"here\"");
        assertThat(Run.of("wireshark", "install", "--dir", configuration).status())
                .isZero();
        int port = Run.freePorts(1).get(0);
        try (ServerSocket server = new ServerSocket(0, 5, LOOPBACK)) {
            ProcessBuilder builder = new ProcessBuilder(
                    "tshark",
                    "-i",
                    "dgmtap",
                    "-o",
                    "extcap.dgmtap.listen:" + port,
                    "-o",
                    "extcap.dgmtap.upstream:" + server.getLocalPort(),
                    "-a",
                    "duration:60",
                    "-l",
                    "-T",
                    "fields",
                    "-e",
                    "tcp.payload");
            builder.environment().put("HOME", folder.toString());
            builder.environment().put("WIRESHARK_CONFIG_DIR", configuration.toString());
            try (BackgroundCommand tshark = new BackgroundCommand(builder)) {
                tshark.await("(File: )");
                try (Socket client = new Socket(LOOPBACK, port)) {
                    client.getOutputStream().write(HELLO.getBytes(ISO_8859_1));

                    assertThat(tshark.awaitOutput("(\\w+)")).isEqualTo("44474d54000b0001020004");
                }
                tshark.terminate();
            }
        }
    }
}
