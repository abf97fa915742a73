package dgmtap.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.cli.testing.BackgroundCommand;
import dgmtap.cli.testing.Run;
import dgmtap.field.Cursor;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Transport;
import dgmtap.protocol.Vocabulary;
import dgmtap.simple.Check;
import dgmtap.simple.Origin;
import dgmtap.simple.SimpleProtocol;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The proxy command on UDP sockets, and its choice of a plug-in's protocol. */
class UdpProxyTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    @TempDir
    Path folder;

    private DatagramSocket client;
    private DatagramSocket server;
    private Path plugin;

    /** A message is a type byte and an id. The protocol has no port, and nothing recognises it. */
    public static final class Ask extends SimpleProtocol {
        public Ask() {
            super("ask", Vocabulary.ofTypes("QUERY", "ANSWER").with(Vocabulary.Kind.NUMBER, "code", "id"));
        }

        @Override
        public Set<Transport> transports() {
            return Set.of(Transport.values());
        }

        @Override
        protected boolean recognises(Bytes fromClient, Bytes fromServer) {
            return false;
        }

        @Override
        protected int frameSize(Bytes bytes) {
            return 2;
        }

        @Override
        protected void decode(Cursor in, Origin origin) {
            in.identify(in.u8("code") == 0 ? "QUERY" : "ANSWER");
            in.u8("id");
        }

        @Override
        protected Check newCheck() {
            return message -> {
                if (message.type().equals("QUERY")) {
                    message.awaitAnswer(Duration.ofMillis(100), "id");
                } else {
                    message.answers("QUERY", "id");
                }
            };
        }
    }

    @BeforeEach
    void open() throws IOException {
        client = newSocket();
        server = newSocket();
        plugin = folder.resolve("ask.jar");
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(plugin))) {
            jar.putNextEntry(new JarEntry("META-INF/services/" + Protocol.class.getName()));
            jar.write(Ask.class.getName().getBytes(StandardCharsets.UTF_8));
        }
    }

    @AfterEach
    void close() {
        client.close();
        server.close();
    }

    private static DatagramSocket newSocket() throws IOException {
        DatagramSocket socket = new DatagramSocket(0, LOOPBACK);
        socket.setSoTimeout(30_000);
        return socket;
    }

    private BackgroundCommand startProxy(Object... options) throws IOException {
        Object[] start = {"proxy", "--listen", "udp/0", "--upstream", "udp/" + server.getLocalPort()};
        Object[] all = Arrays.copyOf(start, start.length + options.length);
        System.arraycopy(options, 0, all, start.length, options.length);
        return new BackgroundCommand(all);
    }

    private static InetSocketAddress addressOf(BackgroundCommand proxy) throws InterruptedException {
        return new InetSocketAddress(LOOPBACK, Integer.parseInt(proxy.await("listening on \\S+:(\\d+),")));
    }

    private static void send(DatagramSocket socket, SocketAddress destination, byte... payload) throws IOException {
        socket.send(new DatagramPacket(payload, payload.length, destination));
    }

    /** Returns the sender. */
    private static SocketAddress expect(DatagramSocket socket, byte... payload) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[70_000], 70_000);
        socket.receive(packet);
        assertThat(Arrays.copyOf(packet.getData(), packet.getLength())).isEqualTo(payload);
        return packet.getSocketAddress();
    }

    private static byte[] query(int id) {
        return new byte[] {0, (byte) id};
    }

    @Test
    void datagramsOfAnySizePassBothWaysAndOnlyTheServersComeBack() throws Exception {
        try (BackgroundCommand proxy = startProxy();
                DatagramSocket stranger = newSocket()) {
            InetSocketAddress listener = addressOf(proxy);
            for (int size : new int[] {1, 65_507, 0, 2}) {
                send(client, listener, new byte[size]);
                SocketAddress flow = expect(server, new byte[size]);
                send(stranger, flow, query(9));
                send(server, flow, new byte[size]);
                assertThat(expect(client, new byte[size])).isEqualTo(listener);
            }
        }
    }

    @Test
    void aServerThatIsDownIsReportedAndReachedOnceItIsUp() throws Exception {
        try (BackgroundCommand proxy = startProxy()) {
            InetSocketAddress listener = addressOf(proxy);
            SocketAddress address = server.getLocalSocketAddress();
            server.close();

            send(client, listener, query(1));
            proxy.await("(nothing listens on that UDP port)");
            server = new DatagramSocket(address);
            send(client, listener, query(2));

            expect(server, query(2));
        }
    }

    @ParameterizedTest
    @CsvSource({"id == 1 => drop, after-fault", "id == 2 => drop, no-reply"})
    void aRecordingGetsTheLiveVerdictOnAnUnansweredQuery(String fault, String code) throws Exception {
        Path recording = folder.resolve("ask.pcapng");
        String decodeAs;
        try (BackgroundCommand proxy =
                startProxy("--plugin", plugin, "-w", recording, "--format", "ndjson", "--fault", fault)) {
            send(client, addressOf(proxy), query(1));
            assertThat(proxy.awaitOutput("\"code\":\"(no-reply|after-fault)\"")).isEqualTo(code);
            proxy.terminate();
            decodeAs = proxy.await("add --decode-as (\\S+)");
        }

        Run check = Run.of("check", recording, "--plugin", plugin, "--decode-as", decodeAs, "--format", "json");

        assertThat(check.out()).containsPattern("\"code\": ?\"" + code);
    }

    @Test
    void aSolePluginDecodesTheFirstMessageOfAConnectionThatNothingRecognises() throws Exception {
        try (ServerSocket upstream = new ServerSocket(0, 1, LOOPBACK);
                BackgroundCommand proxy = new BackgroundCommand(
                        "proxy",
                        "--listen=tcp/0",
                        "--upstream=" + upstream.getLocalPort(),
                        "--plugin=" + plugin,
                        "--fault=id == 2 => corrupt id");
                Socket caller = new Socket(LOOPBACK, addressOf(proxy).getPort());
                Socket accepted = upstream.accept()) {
            caller.getOutputStream().write(query(2));

            assertThat(accepted.getInputStream().readNBytes(2)).isEqualTo(query(3));
            proxy.awaitOutput("(QUERY) .*proxy-change");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "udp/0, 9, --quiet, does not translate",
        "udp/5353, udp/5353, --quiet, the proxy's own address",
        "udp/0, udp/0, --quiet, needs the server's port",
        "sctp/0, udp/9, --quiet, is not [tcp/|udp/][HOST:]PORT",
        "udp/0, udp/9, --fault==> split, split is for TCP"
    })
    void badUsageIsRefused(String listen, String upstream, String option, String reason) {
        Run run = Run.of("proxy", "--listen", listen, "--upstream", upstream, option);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(reason);
    }
}
