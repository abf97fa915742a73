package dgmtap.cli.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.management.UnixOperatingSystemMXBean;
import dgmtap.bytes.Bytes;
import dgmtap.cli.testing.BackgroundCommand;
import dgmtap.cli.testing.Run;
import dgmtap.cli.testing.ServerDatabase;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real program when memory or descriptors run short, and when its server is hard to find. */
class ProxyLimitsTest {
    private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
    private static final String LISTENING = "listening on 127.0.0.1:(\\d+)";

    private final ServerSocket server = new ServerSocket(0, 500, LOOPBACK);
    private final List<Closeable> sockets = new ArrayList<>(List.of(server));

    ProxyLimitsTest() throws IOException {}

    @AfterEach
    void closeSockets() throws IOException {
        for (Closeable socket : sockets) {
            socket.close();
        }
    }

    private Socket keep(Socket socket) {
        sockets.add(socket);
        return socket;
    }

    private ProcessBuilder proxy() {
        return Run.process("proxy", "--listen", 0, "--upstream", server.getLocalPort(), "--quiet");
    }

    @Test
    void thousandsOfUnfinishedFramesDoNotExhaustASmallHeap() throws Exception {
        assumeTrue(
                ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
                        && unix.getMaxFileDescriptorCount() > 6000,
                "it needs 6,000 file descriptors");
        byte[] unfinished = Bytes.fromHex("44474d54ffff05")
                .concat(Bytes.wrap(new byte[65_000]))
                .toArray();
        ProcessBuilder builder = proxy();
        builder.command().add(1, "-Xmx256m");
        try (BackgroundCommand proxy = new BackgroundCommand(builder)) {
            int port = Integer.parseInt(proxy.await(LISTENING));
            for (int i = 0; i < 2600; i++) {
                keep(new Socket(LOOPBACK, port)).getOutputStream().write(unfinished);
                keep(server.accept());
            }
            proxy.await("(the proxy holds more than)");

            keep(new Socket(LOOPBACK, port)).getOutputStream().write(7);

            assertThat(keep(server.accept()).getInputStream().read()).isEqualTo(7);
            assertThat(proxy.terminate()).contains("0 errors");
        }
    }

    @Test
    void runningOutOfDescriptorsIsSaidOnceAndServingGoesOn(@TempDir Path folder) throws Exception {
        assumeTrue(Run.isInstalled("sh"), "it needs a shell's ulimit");
        ProcessBuilder builder = proxy();
        builder.command().set(builder.command().indexOf("-cp") + 1, classPathOfJars(folder));
        builder.command().addAll(0, List.of("sh", "-c", "ulimit -n 150 && exec \"$@\"", "sh"));
        try (BackgroundCommand proxy = new BackgroundCommand(builder)) {
            int port = Integer.parseInt(proxy.await(LISTENING));
            Socket early = keep(new Socket(LOOPBACK, port));
            Socket earlyUpstream = keep(server.accept());
            early.getOutputStream().write(7);
            assertThat(earlyUpstream.getInputStream().read()).isEqualTo(7);

            for (int i = 0; i < 200; i++) {
                keep(new Socket(LOOPBACK, port));
            }

            assertThat(proxy.await("(.+)")).startsWith("cannot open more sockets: too many open files");
            early.getOutputStream().write(8);
            assertThat(earlyUpstream.getInputStream().read()).isEqualTo(8);
            earlyUpstream.close();
            assertThat(proxy.await("(.+)")).startsWith("the server closed the connection");
        }
    }

    /** As the product has it. Loading a class from a folder would take a descriptor. */
    private static String classPathOfJars(Path folder) {
        List<String> jars = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
            String jar = entry.endsWith(".jar")
                    ? entry
                    : folder.resolve(jars.size() + ".jar").toString();
            if (Files.isDirectory(Path.of(entry))) {
                ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, "c0f", jar, "-C", entry, ".");
            }
            jars.add(jar);
        }
        return String.join(File.pathSeparator, jars);
    }

    @Test
    void anUpstreamThatIsTheProxyUnderAnyOfItsAddressesIsRefused() throws IOException {
        List<String> own = new ArrayList<>(List.of("0.0.0.0", "localhost", "127.0.0.2"));
        NetworkInterface.networkInterfaces()
                .flatMap(NetworkInterface::inetAddresses)
                .filter(address -> address.getAddress().length == 4)
                .forEach(address -> own.add(address.getHostAddress()));

        // The port is taken, so that a proxy that is not refused cannot listen either.
        for (String host : own) {
            int port = server.getLocalPort();
            Run run = Run.of("proxy", "--listen", "0.0.0.0:" + port, "--upstream", host + ":" + port);

            assertThat(run.err()).as(host).contains("--upstream is the proxy's own address");
            assertThat(run.status()).isEqualTo(2);
        }
    }

    @Test
    void theProxyThePeerAndTheProbeFindAServerOnTheSecondAddressOfItsName(@TempDir Path folder) throws Exception {
        assumeTrue(NetworkInterface.getByInetAddress(InetAddress.getByName("::1")) != null, "it needs IPv6 loopback");
        Path hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.1 twofold\n::1 twofold\n");
        try (BackgroundCommand reference =
                new BackgroundCommand("server", "--listen", "[::1]:0", "--db", ServerDatabase.createIn(folder))) {
            String name = "twofold:" + reference.await("listening on \\[::1]:(\\d+)");
            try (BackgroundCommand proxy = withHosts(hosts, "proxy --listen 0 --upstream " + name);
                    BackgroundCommand alice =
                            withHosts(hosts, "peer --user alice --create den --rounds 3 --server " + name);
                    BackgroundCommand probe = withHosts(hosts, "probe server --only hello-success " + name)) {
                Run bob = Run.of(
                        "peer", "--user", "bob", "--join", "den", "--rounds", 3, "--server", proxy.await(LISTENING));

                assertThat(bob.status()).as(bob.err()).isZero();
                assertThat(alice.exitStatus()).isZero();
                assertThat(probe.exitStatus()).isZero();
                assertThat(proxy.terminate()).contains("ROUND", "No findings.");
            }
        }
    }

    private static BackgroundCommand withHosts(Path hosts, String command) throws IOException {
        ProcessBuilder builder = Run.process((Object[]) command.split(" "));
        builder.command().add(1, "-Djdk.net.hosts.file=" + hosts);
        return new BackgroundCommand(builder);
    }
}
