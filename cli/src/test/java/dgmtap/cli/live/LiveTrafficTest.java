package dgmtap.cli.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dgmtap.cli.options.Addresses;
import dgmtap.cli.testing.BackgroundCommand;
import dgmtap.cli.testing.ReferencePeers;
import dgmtap.cli.testing.Run;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.random.SeededRandom;
import dgmtap.reference.dgmt.server.Server;
import dgmtap.reference.dgmt.store.MemoryStore;
import dgmtap.reference.host.NettyHost;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Games of the reference peers, seen through the proxy and the sniffer. */
class LiveTrafficTest {
    private static final List<String> PLAYERS =
            List.of("--user alice --create den --players 3", "--user bob --join den", "--user carol --join den");

    private final NettyHost host = new NettyHost(bug -> {}, warning -> {});
    private String server;

    @TempDir
    Path folder;

    @BeforeEach
    void startServer() throws IOException {
        Server.Settings settings = new Server.Settings(
                ServerKey.generate(1024, new SeededRandom(1)),
                new MemoryStore(),
                false,
                new SecureRandom(),
                line -> {});
        server = host.call(() -> new Server(host, settings).listen(Addresses.parse("0")))
                .endpoint()
                .toString();
    }

    @AfterEach
    void stopServer() {
        host.close();
    }

    private BackgroundCommand proxy(Object... more) throws IOException {
        return new BackgroundCommand(proxyArguments(more));
    }

    private Object[] proxyArguments(Object... more) {
        Stream<Object> files = Stream.of("-w", folder.resolve("game.pcapng"), "--trace", folder.resolve("game.ndjson"));
        return Stream.of(Stream.of("proxy", "--listen", "0", "--upstream", server), files, Stream.of(more))
                .flatMap(part -> part)
                .toArray();
    }

    /** A "p" in the pattern sends that player through the proxy. */
    private List<Run> play(String pattern, String proxy, String options) {
        return play(i -> pattern.charAt(i) == 'p' ? proxy : server, i -> options);
    }

    private List<Run> play(IntFunction<String> address, IntFunction<String> options) {
        return IntStream.range(0, PLAYERS.size())
                .mapToObj(
                        i -> ReferencePeers.start(address.apply(i), (PLAYERS.get(i) + " " + options.apply(i)).strip()))
                .toList()
                .stream()
                .map(CompletableFuture::join)
                .toList();
    }

    private JsonObject check(String file, Object... options) {
        return Run.of(Stream.concat(Stream.of("check", folder.resolve(file), "--format", "json"), Stream.of(options))
                        .toArray())
                .json();
    }

    private JsonObject liveSummary() throws IOException {
        List<String> lines = Files.readAllLines(folder.resolve("game.ndjson"));
        JsonObject summary = JsonParser.parseString(lines.get(lines.size() - 1)).getAsJsonObject();
        Stream.of("record", "events").forEach(summary::remove);
        return summary;
    }

    @ParameterizedTest
    @CsvSource({"ppp, 1.2.0.4, 3", "p--, 1.2.0.3, 2", "-pp, 1.1.0.1, 3", "--p, 1.1.0.0, 2"})
    void everyLinkOfAProxiedPlayerIsAnalysedOnce(String pattern, String revision, int linkCount) throws Exception {
        try (BackgroundCommand proxy = proxy()) {
            assertThat(play(pattern, proxy.await("listening on (\\S+),"), "--revision " + revision))
                    .extracting(Run::status)
                    .containsOnly(0);

            assertThat(proxy.terminate()).contains("ROUND", " 0 invalid, 0 unverifiable", "No findings.");
        }
        assertThat(liveSummary().getAsJsonObject("types").get("ROUND").getAsInt())
                .isEqualTo(2 * linkCount * ReferencePeers.ROUNDS);
        assertThat(check("game.pcapng")).isEqualTo(liveSummary()).isEqualTo(check("game.ndjson"));
    }

    @Test
    void aFaultIsMarkedAndBlamedOnNobodyAndRevealedFilesArePrivate() throws Exception {
        Path key = folder.resolve("key.pem");
        String fault = "sender == bob && recipient == alice && round_number == 3 => corrupt signature";
        try (BackgroundCommand proxy = proxy("--reveal", "--export-key", key, "--fault", fault)) {
            proxy.await("(--reveal is on)");

            assertThat(play("ppp", proxy.await("listening on (\\S+),"), "")
                            .get(0)
                            .err())
                    .contains("dropped bob: bad signature");
            assertThat(proxy.terminate())
                    .contains("password=\"Dgmtap#1379\"", "the proxy corrupted its signature", "0 errors, 0 warnings");
        }
        assertThat(check("game.pcapng", "--server-key", key)).isEqualTo(liveSummary());
        for (String file : List.of("game.pcapng", "game.ndjson", "key.pem")) {
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve(file))))
                    .isEqualTo("rw-------");
        }
    }

    @Test
    void filesAreWrittenAsTrafficComesAndOpenAfterAKill() throws Exception {
        try (BackgroundCommand proxy = new BackgroundCommand(Run.process(proxyArguments()))) {
            play("ppp", proxy.await("listening on (\\S+),"), "");
            proxy.awaitOutput("(GAME_END)");
        }

        for (String file : List.of("game.pcapng", "game.ndjson")) {
            assertThat(check(file).getAsJsonObject("types").get("ROUND").getAsInt())
                    .isEqualTo(6 * ReferencePeers.ROUNDS);
        }
    }

    @Test
    void theSnifferDecodesAGameOnLoopback() throws Exception {
        // A bad filter is noticed only once the interface is open. Root in a container may not get that far.
        String refusal = Run.of("sniff", "-i", "lo", "-f", "no filter").err();
        assumeTrue(refusal.contains("capture filter"), "capturing on lo needs Linux, libpcap and rights: " + refusal);
        // Other programs use the loopback too, so the capture is held to this game's ports.
        List<Integer> ports = Run.freePorts(PLAYERS.size());
        String filter = "tcp port " + Addresses.parse(server).port()
                + ports.stream().map(port -> " or " + port).collect(Collectors.joining());
        try (BackgroundCommand sniffer = new BackgroundCommand(
                "sniff", "-i", "lo", "-f", filter, "-w", folder.resolve("game.pcapng"), "-Y", "type == GAME_END")) {
            sniffer.await("(capturing)");
            play(i -> server, i -> "--listen " + ports.get(i));

            assertThat(sniffer.terminate()).contains("GAME_END", " valid, 0 invalid");
            assertThat(sniffer.await("(\\d+) dropped by the kernel")).isEqualTo("0");
        }
        assertThat(check("game.pcapng")
                        .getAsJsonObject("signatures")
                        .get("valid")
                        .getAsInt())
                .isGreaterThan(6 * ReferencePeers.ROUNDS);
        assertThat(Run.of("sniff", "-i", "nonesuch0").err()).contains("there is no such interface");
        assertThat(Run.of("sniff", "-i", "lo", "-f", "prot 80").err()).contains("cannot use the capture filter");
    }

    @Test
    void withoutLibpcapTheSnifferNamesTheFix() throws Exception {
        ProcessBuilder builder = Run.process("sniff", "-i", "lo");
        builder.command().add(1, "-Dorg.pcap4j.core.pcapLibName=nonesuch");

        assertThat(builder.start().getErrorStream().readAllBytes())
                .asString()
                .contains("libpcap cannot be loaded; install it")
                .doesNotContain("\tat ");
    }

    @Test
    void theDemoCatchesItsCheat() {
        Run demo = Run.of("demo", "--headless");

        assertThat(demo.status()).isZero();
        assertThat(demo.out()).contains("[equivocation] round 20", "error equivocation  Bob", "1 error, 0 warnings");
        assertThat(demo.err()).contains("Alice dropped Bob", "Carol dropped Bob");
    }

    @ParameterizedTest
    @CsvSource({"-w, --export-key", "--trace, --export-key", "-w, --trace"})
    void twoOutputsInOneFileAreRefusedAndTheFileIsKept(String first, String second) throws IOException {
        Path file = Files.writeString(folder.resolve("both"), "precious");

        Run run = Run.of("proxy", "--listen", "0", "--upstream", "1", "--reveal", first, file, second, file);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("cannot write " + file);
        assertThat(file).hasContent("precious");
    }
}
