package dgmtap.cli.protocols;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dgmtap.bytes.Bytes;
import dgmtap.cli.testing.BackgroundCommand;
import dgmtap.cli.testing.Manual;
import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OtherProtocolsTest {
    private static final String LISTENING = "listening on 127.0.0.1:(\\d+)";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"dominate, WINNER, PART", "rtype, MOVED, GAME_OVER"})
    void aBotPlaysThroughTheProxyWhichRecordsItAll(String protocol, String early, String late) throws Exception {
        Path recording = folder.resolve("game.pcapng");
        try (BackgroundCommand server = new BackgroundCommand("server", "--protocol", protocol, "--listen", 0);
                BackgroundCommand proxy = new BackgroundCommand(
                        "proxy", "--listen", 0, "--upstream", server.await(LISTENING), "-w", recording)) {
            Run bot = Run.of("peer", "--protocol", protocol, "--server", proxy.await(LISTENING), "--user", "alice");

            assertThat(bot.status()).as(bot.err()).isZero();
            assertThat(proxy.terminate()).contains(early, late, "No findings.");
        }
        JsonObject summary = Run.of("check", recording, "--format", "json").json();
        assertThat(summary.getAsJsonObject("types").keySet()).contains(early, late);
        assertThat(summary.getAsJsonArray("findings")).isEmpty();
    }

    /** The example of the guide, as it stands there. */
    private Path buildExample() throws IOException {
        Path source = Files.writeString(folder.resolve("Guess.java"), Manual.firstBlock("plugins.md", "java"));
        Path classes = folder.resolve("classes");
        Path jar = folder.resolve("guess.jar");
        tool("javac", "-cp", System.getProperty("java.class.path"), "-d", classes.toString(), source.toString());
        Files.writeString(
                Files.createDirectories(classes.resolve("META-INF/services")).resolve("dgmtap.protocol.Protocol"),
                "Guess\n");
        tool("jar", "cf", jar.toString(), "-C", classes.toString(), ".");
        return jar;
    }

    private static void tool(String name, String... args) {
        assertThat(ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, args))
                .isZero();
    }

    @Test
    void theGuidesPluginWorksInTheProxyAndInReadWithAFilter() throws Exception {
        Path jar = buildExample();
        Path recording = folder.resolve("guess.pcapng");
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                BackgroundCommand proxy = new BackgroundCommand(
                        "proxy",
                        "--listen",
                        0,
                        "--upstream",
                        server.getLocalPort(),
                        "-w",
                        recording,
                        "--plugin",
                        jar,
                        "--fault",
                        "number == 13 => drop");
                Socket client = new Socket(InetAddress.getLoopbackAddress(), Integer.parseInt(proxy.await(LISTENING)));
                Socket upstream = server.accept()) {
            client.getOutputStream().write(Bytes.fromHex("050068").toArray());
            assertThat(upstream.getInputStream().readNBytes(3)).hasSize(3);
            client.getOutputStream()
                    .write(Bytes.fromHex("6921" + "04010032" + "0401000d" + "040100c8")
                            .toArray());

            assertThat(Bytes.wrap(upstream.getInputStream().readNBytes(10)))
                    .hasToString("6921" + "04010032" + "040100c8");
            assertThat(proxy.terminate()).contains("HELLO", "error out-of-range");
        }
        assertThat(Run.of("read", recording, "--plugin", jar, "-Y", "type == GUESS && number > 50")
                        .out()
                        .lines())
                .singleElement()
                .asString()
                .contains("GUESS", "[out-of-range]", "number=200");
        assertThat(Run.of("read", recording).out()).isEmpty();
        assertThat(Run.of("explain", "unasked-hint", "--plugin", jar).out()).contains("A hint answers a guess.");
        assertThat(Run.of("read", recording, "--plugin", jar, "--plugin", jar).err())
                .contains("named guess already");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            read - --plugin none.jar            | cannot load the plug-in none.jar: no such file
            read - --plugin pom.xml             | it is no jar
            read - --decode-as 80               | takes PORT=PROTOCOL
            read - --decode-as 80=http          | there are dgmt, dominate, rtype
            server --protocol rtype --db x      | --db is for DGMT
            generate -w x --protocol tetris     | not one of dgmt, dominate, rtype
            """)
    void aMistakeIsNamed(String command, String message) {
        Run run = Run.of((Object[]) command.split(" "));

        assertThat(run.err()).contains(message);
        assertThat(run.status()).isEqualTo(2);
    }
}
