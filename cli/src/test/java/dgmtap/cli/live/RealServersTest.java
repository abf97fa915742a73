package dgmtap.cli.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dgmtap.cli.testing.BackgroundCommand;
import dgmtap.cli.testing.Run;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The shipped descriptions between real clients and servers on loopback, through the proxy and with a fault. */
class RealServersTest {
    private static final String LISTENING = "listening on (?:udp/)?127.0.0.1:(\\d+)";

    @TempDir
    Path folder;

    private int serverPort;

    @BeforeEach
    void choosePort() throws IOException {
        serverPort = Run.freePorts(1).get(0);
    }

    /** Takes words with spaces between them. It skips the test if the program is not installed. */
    private ProcessBuilder program(String commandLine) {
        List<String> words = new ArrayList<>(List.of(commandLine.split(" ")));
        Optional<Path> found = Stream.of((System.getenv("PATH") + ":/usr/sbin").split(File.pathSeparator))
                .map(each -> Path.of(each, words.get(0)))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(found.isPresent(), words.get(0) + " is not installed");
        words.set(0, found.orElseThrow().toString());
        return new ProcessBuilder(words).directory(folder.toFile()).redirectErrorStream(true);
    }

    private String output(String commandLine) throws IOException {
        return Run.toEnd(program(commandLine)).out();
    }

    private BackgroundCommand proxy(String prefix, String plugin, String fault) throws IOException {
        return new BackgroundCommand(
                "proxy",
                "--listen",
                prefix + 0,
                "--upstream",
                prefix + serverPort,
                "--plugin",
                plugin,
                "--fault",
                fault);
    }

    @ParameterizedTest
    @CsvSource({"mqttv31, 3", "mqttv311, 4", "mqttv5, 5"})
    void aSubscriberOfMosquittoGetsAllButTheDroppedMessage(String version, int level) throws Exception {
        Files.writeString(
                folder.resolve("broker.conf"),
                "listener " + serverPort + " 127.0.0.1\nallow_anonymous true\npersistence false\n");
        try (BackgroundCommand broker = new BackgroundCommand(program("mosquitto -c broker.conf"));
                BackgroundCommand proxy = proxy("", "mqtt", "payload == lost => drop")) {
            broker.awaitOutput("(running)");
            String options = " -h 127.0.0.1 -p " + proxy.await(LISTENING) + " -V " + version + " -t hall/light";
            try (BackgroundCommand subscriber = new BackgroundCommand(program("mosquitto_sub -q 2 -C 2" + options))) {
                proxy.awaitOutput("(SUBACK)");
                output("mosquitto_pub -q 0 -m lost" + options);
                output("mosquitto_pub -q 1 -m on" + options);
                output("mosquitto_pub -q 2 -m off" + options);

                assertThat(subscriber.awaitOutput("(.+)")).isEqualTo("on");
                assertThat(subscriber.awaitOutput("(.+)")).isEqualTo("off");
            }
            assertBlamesNobody(
                    proxy.terminate(),
                    "level=" + level,
                    "hall/light qos=1",
                    "PUBACK",
                    "PUBREL",
                    "PUBCOMP",
                    "answers packet ",
                    "dropped");
        }
    }

    @ParameterizedTest
    @CsvSource({"-2, ARRAY", "-3, MAP"})
    void redisRunsADuplicatedCommandTwice(String version, String typeOfHash) throws Exception {
        try (BackgroundCommand server =
                        new BackgroundCommand(program("redis-server --bind 127.0.0.1 --port " + serverPort));
                BackgroundCommand proxy = proxy("", "redis", "command == INCR => duplicate")) {
            server.awaitOutput("(Ready to accept)");
            String client = "redis-cli " + version + " -h 127.0.0.1 -p " + proxy.await(LISTENING);
            output(client + " INCR visits");
            output(client + " HSET hall light on");

            assertThat(output(client + " GET visits")).isEqualTo("2\n");
            assertThat(output(client + " HGETALL hall")).contains("light", "on");
            assertThat(output(client + " NONSENSE")).contains("unknown command");
            assertBlamesNobody(
                    proxy.terminate(), "HSET hall light on", typeOfHash, "ERROR", "answers packet ", "twice");
        }
    }

    @ParameterizedTest
    @CsvSource({"udp/, +notcp", "tcp/, +tcp"})
    void digGetsTheAnswersOfDnsmasqAndOneThatIsCorrupted(String prefix, String transport) throws Exception {
        String dnsmasq = "dnsmasq --no-daemon --conf-file=/dev/null --no-resolv --no-hosts --bind-interfaces"
                + " --listen-address=127.0.0.1 --port=" + serverPort
                + " --host-record=hall.test,192.0.2.7 --cname=www.test,hall.test --mx-host=test,hall.test,10";
        try (BackgroundCommand server = new BackgroundCommand(program(dnsmasq));
                BackgroundCommand proxy = proxy(prefix, "dns", "preference == 10 => corrupt preference")) {
            server.awaitOutput("(started)");
            String dig = "dig @127.0.0.1 -p " + proxy.await(LISTENING) + " +short +tries=1 +time=30 " + transport;

            assertThat(output(dig + " www.test A")).isEqualTo("hall.test.\n192.0.2.7\n");
            assertThat(output(dig + " test MX")).matches("(?!10 )\\d+ hall.test.\n");
            assertBlamesNobody(
                    proxy.terminate(), "A www.test", "CNAME hall.test", "192.0.2.7", "answers packet ", "corrupted");
        }
    }

    private static void assertBlamesNobody(String output, String... expected) {
        assertThat(output).contains(expected).contains("0 errors, 0 warnings");
    }
}
