package dgmtap.cli.commands;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dgmtap.cli.testing.BackgroundCommand;
import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class ReplayCommandTest {
    private static final String PING = "*1\r\n$4\r\nPING\r\n";

    @TempDir
    Path folder;

    private static Run replay(Path file, int port, Object... more) {
        return Run.of(Stream.concat(Stream.of("replay", file, "--upstream", port, "--speed", "max"), Stream.of(more))
                .toArray());
    }

    private static ServerSocket listen() throws IOException {
        return new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    }

    /** Returns a trace of two pipelined requests and their replies. The trace carries the description of Redis. */
    private Path pipelinedTrace() throws Exception {
        Path trace = folder.resolve("redis.jsonl");
        int port = Run.freePorts(1).get(0);
        try (ServerSocket server = listen();
                BackgroundCommand proxy = new BackgroundCommand(
                        "proxy",
                        "--plugin",
                        "redis",
                        "--listen",
                        port,
                        "--upstream",
                        server.getLocalPort(),
                        "--trace",
                        trace)) {
            proxy.await("(" + port + ")");
            try (Socket client = new Socket(InetAddress.getLoopbackAddress(), port)) {
                client.getOutputStream().write((PING + PING).getBytes(US_ASCII));
                try (Socket accepted = server.accept()) {
                    answer(accepted, ":1\r\n+OK\r\n");
                    client.getInputStream().readNBytes(9);
                }
            }
        }
        return trace;
    }

    private static void answer(Socket socket, String replies) throws IOException {
        socket.getInputStream().readNBytes(2 * PING.length());
        socket.getOutputStream().write(replies.getBytes(US_ASCII));
    }

    @Test
    void swappedAnswersDifferAndAnInterruptedReplayIsNoPass() throws Exception {
        Path trace = pipelinedTrace();
        try (ServerSocket server = listen()) {
            Object[] args = {"replay", trace, "--upstream", server.getLocalPort(), "--timeout", 60};
            try (BackgroundCommand replay = new BackgroundCommand(args);
                    Socket accepted = server.accept()) {
                answer(accepted, "+OK\r\n:1\r\n");
                replay.awaitOutput("(changed INTEGER)");
                assertThat(replay.exitStatus()).isEqualTo(1);
            }
            try (BackgroundCommand replay = new BackgroundCommand(args);
                    Socket accepted = server.accept()) {
                answer(accepted, ":1\r\n");
                assertThat(replay.terminate()).contains("Inconclusive: the replay was interrupted.");
                assertThat(replay.exitStatus()).isEqualTo(2);
            }
        }
        try (Socket closed = Run.closedPort()) {
            int port = closed.getLocalPort();
            assertRefused(replay(trace, port), "cannot connect to");
            assertRefused(replay(trace, port, "-Y", "dgmt"), "no message matches the filter");
            assertRefused(replay(trace, port, "--ignore", "textt"), "did you mean text?");
            assertRefused(replay(trace, port, "-w", trace), "the same file");
        }
    }

    private static void assertRefused(Run run, String reason) {
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(reason);
    }

    @Test
    void aRedisCliRecordingReplaysAgainstRedis() throws Exception {
        assumeTrue(Run.isInstalled("redis-server") && Run.isInstalled("redis-cli"), "Redis is not installed");
        List<Integer> ports = Run.freePorts(2);
        Path file = folder.resolve("redis.pcapng");
        Path commands = Files.writeString(folder.resolve("commands"), "set a 1\nget a\nlpush a 1\nincr visits\n");
        try (BackgroundCommand redis = new BackgroundCommand(
                new ProcessBuilder("redis-server", "--bind", "127.0.0.1", "--port", "" + ports.get(0), "--save", "")
                        .directory(folder.toFile()))) {
            redis.awaitOutput("(Ready to accept)");
            try (BackgroundCommand proxy = new BackgroundCommand(
                    "proxy", "--plugin", "redis", "--listen", ports.get(1), "--upstream", ports.get(0), "-w", file)) {
                proxy.await("(" + ports.get(1) + ")");
                Run.toEnd(new ProcessBuilder("redis-cli", "-p", "" + ports.get(1)).redirectInput(commands.toFile()));
            }
            Run again = replay(
                    file, ports.get(0), "--plugin=redis", "--decode-as", ports.get(0) + "=redis", "--format", "json");
            assertThat(again.status()).as(again.err()).isEqualTo(1);
            assertThat(again.json().getAsJsonArray("differences"))
                    .singleElement()
                    .asString()
                    .contains("\"kind\":\"changed\"", "\"type\":\"INTEGER\"");
            Run.toEnd(new ProcessBuilder("redis-cli", "-p", "" + ports.get(0), "flushall"));
            Run fresh = replay(
                    file, ports.get(0), "--plugin=redis", "--decode-as", ports.get(0) + "=redis", "--format", "junit");
            assertThat(fresh.out()).contains("failures=\"0\"");
            assertThat(fresh.status()).isZero();
        }
    }

    @Test
    void aDnsRecordingReplaysOverUdp() throws Exception {
        assumeTrue(Run.isInstalled("dnsmasq") && Run.isInstalled("dig"), "dnsmasq or dig is not installed");
        List<Integer> ports = Run.freePorts(3);
        Path file = folder.resolve("dns.pcapng");
        try (BackgroundCommand first = dnsmasq(ports.get(0), 60);
                BackgroundCommand second = dnsmasq(ports.get(1), 90)) {
            first.await("(started)");
            second.await("(started)");
            try (BackgroundCommand proxy = new BackgroundCommand(
                    "proxy",
                    "--plugin",
                    "dns",
                    "--listen",
                    "udp/" + ports.get(2),
                    "--upstream",
                    "udp/" + ports.get(0),
                    "-w",
                    file)) {
                proxy.await("(" + ports.get(2) + ")");
                Run.toEnd(new ProcessBuilder("dig", "@127.0.0.1", "-p", "" + ports.get(2), "a.test"));
            }
            Run run = replay(file, ports.get(1), "--plugin", "dns", "--decode-as", ports.get(0) + "=dns");
            assertThat(run.out()).as(run.err()).contains("1 message sent, 1 compared", "No differences.");
        }
    }

    /** It asks no other server. The time to live is a field that the description marks as varying. */
    private static BackgroundCommand dnsmasq(int port, int timeToLive) throws IOException {
        String command = "dnsmasq --no-daemon --conf-file=/dev/null --no-resolv --no-hosts --bind-interfaces"
                + " --listen-address=127.0.0.1 --address=/a.test/192.0.2.1 --local-ttl=" + timeToLive + " --port="
                + port;
        return new BackgroundCommand(new ProcessBuilder(command.split(" ")));
    }
}
