package dgmtap.cli.protocols;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.cli.testing.BackgroundCommand;
import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DescribedProtocolsTest {
    private static final String LISTENING = "listening on 127.0.0.1:(\\d+)";

    @TempDir
    Path folder;

    @Test
    void theManualsExampleWorksInTheProxyAndItsTraceOpensWithoutIt() throws Exception {
        String manual = Files.readString(Run.ROOT.resolve("docs/descriptions.md"));
        Path description = Files.writeString(folder.resolve("lockers.ksy"), manual.split("```yaml\n|```\n")[2]);
        Path trace = folder.resolve("lockers.jsonl");
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                BackgroundCommand proxy = new BackgroundCommand(
                        "proxy",
                        "--listen",
                        0,
                        "--upstream",
                        server.getLocalPort(),
                        "--plugin",
                        description,
                        "--trace",
                        trace,
                        "--fault",
                        "item == hat => drop");
                Socket client = new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(proxy.await(LISTENING)));
                Socket upstream = server.accept()) {
            client.getOutputStream()
                    .write(Bytes.fromHex("01000768617400" + "0100086100").toArray());
            assertThat(Bytes.wrap(upstream.getInputStream().readNBytes(5))).hasToString("0100086100");
            upstream.getOutputStream().write(Bytes.fromHex("02000805").toArray());
            assertThat(client.getInputStream().readNBytes(4)).hasSize(4);
            assertThat(proxy.terminate()).contains("PUT", "STORED");
        }
        Files.delete(description);

        assertThat(Run.of("read", trace, "-Y", "door == 5").out().lines())
                .singleElement()
                .asString()
                .contains("STORED", "ticket=8 door=5", "answers");
    }

    @Test
    void undecodedTrafficNamesTheDescriptionThatFits() throws Exception {
        Path recording = folder.resolve("redis.pcapng");
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                BackgroundCommand proxy = new BackgroundCommand(
                        "proxy", "--listen", 0, "--upstream", server.getLocalPort(), "-w", recording);
                Socket client = new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(proxy.await(LISTENING)));
                Socket upstream = server.accept()) {
            client.getOutputStream().write(Bytes.utf8("*1\r\n$4\r\nPING\r\n").toArray());
            assertThat(upstream.getInputStream().readNBytes(14)).hasSize(14);
            String port = server.getLocalPort() + "=redis";

            assertThat(proxy.terminate().replaceAll("\\s+", " ")).contains("--plugin redis");
            assertThat(Run.of("read", recording).err()).contains("try --plugin redis --decode-as " + port);
            assertThat(Run.of("read", recording, "--plugin", "redis", "--decode-as", port)
                            .out())
                    .contains("COMMAND", "PING");
        }
    }

    @Test
    void protocolsListsAndPrintsWhatIsShipped() throws IOException {
        Path copy = Files.writeString(
                folder.resolve("copy.ksy"), Run.of("protocols", "websocket").out());

        assertThat(Files.readString(Run.ROOT.resolve("docs/descriptions.md")))
                .contains("$ dgmtap protocols\n" + Run.of("protocols").out() + "```");
        assertThat(Run.of("explain", "websocket-masking", "--plugin", copy).out())
                .contains("A client masks every frame");
    }

    @Test
    void aMistakeIsNamed() throws IOException {
        Path wrong =
                Files.writeString(folder.resolve("wrong.ksy"), "meta:\n  id: wrong\n  -dgmtap:\n    ports: [7450]\n");
        Run run = Run.of("read", "-", "--plugin", wrong);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("wrong.ksy:4", "tcp/7450");
        assertThat(Run.of("read", "-", "--plugin", "mqt").err()).contains("did you mean mqtt?");
        assertThat(Run.of("read", "-", "--plugin", "none.ksy").err()).contains("none.ksy", "no such file");
    }
}
