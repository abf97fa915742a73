package dgmtap.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.netty.channel.ConnectTimeoutException;
import io.netty.channel.socket.SocketChannel;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ConnectorTest {
    private final BlockingQueue<String> warnings = new LinkedBlockingQueue<>();
    private final SocketLoop loop = new SocketLoop("test", warnings::add);
    private final InetAddress ipv4 = InetAddress.getByName("127.0.0.1");
    private final InetAddress ipv6 = InetAddress.getByName("::1");

    ConnectorTest() throws UnknownHostException {}

    @AfterEach
    void stop() {
        loop.close();
    }

    /** A name whose look-ups give these answers in turn, and then fail. */
    private static RemoteAddress name(int port, InetAddress[]... answers) throws UnknownHostException {
        Deque<InetAddress[]> left = new ArrayDeque<>(List.of(answers));
        return RemoteAddress.resolve("server", port, host -> {
            if (left.isEmpty()) {
                throw new UnknownHostException(host);
            }
            return left.remove();
        });
    }

    /** The address that answered, or the reason why none did. */
    private Object connect(RemoteAddress remote) {
        CompletableFuture<Object> result = new CompletableFuture<>();
        loop.newConnector(Duration.ofSeconds(30)).connect(remote, new Connector.Handler() {
            @Override
            public void connected(SocketChannel channel) {
                result.complete(channel.remoteAddress().getAddress());
            }

            @Override
            public void failed(String reason) {
                result.complete(reason);
            }
        });
        return result.join();
    }

    private ServerSocket listenOnIpv6() {
        try {
            return new ServerSocket(0, 5, ipv6);
        } catch (IOException e) {
            assumeTrue(false, "this host has no IPv6 loopback");
            throw new AssertionError(e);
        }
    }

    @Test
    void eachAddressIsTriedAndTheOneThatAnsweredComesFirstFromThenOn() throws IOException {
        try (ServerSocket server = listenOnIpv6()) {
            RemoteAddress remote = name(server.getLocalPort(), new InetAddress[] {ipv6, ipv4});
            assertThat(remote.preferred().getAddress()).isEqualTo(ipv4);

            assertThat(connect(remote)).isEqualTo(ipv6);

            assertThat(remote.preferred().getAddress()).isEqualTo(ipv6);
        }
    }

    @Test
    void theNameIsLookedUpAgainAfterAFailure() throws IOException {
        try (ServerSocket server = listenOnIpv6()) {
            assertThat(connect(name(server.getLocalPort(), new InetAddress[] {ipv4}, new InetAddress[] {ipv6})))
                    .isEqualTo(ipv6);
        }
    }

    @Test
    void aNameThatCannotBeLookedUpAgainKeepsItsAddresses() throws IOException {
        RemoteAddress remote;
        try (ServerSocket gone = new ServerSocket(0, 1, ipv4)) {
            remote = name(gone.getLocalPort(), new InetAddress[] {ipv4});
        }

        assertThat(connect(remote)).isEqualTo("connection refused");
        assertThat(remote.addresses()).containsExactly(new InetSocketAddress(ipv4, remote.port()));
    }

    @Test
    void aRefusalIsToldByItsTypeAndNotByItsLanguage() {
        assertThat(SocketErrors.describe(new ConnectException("Conexión rehusada")))
                .isEqualTo(SocketErrors.REFUSED);
        assertThat(SocketErrors.describe(new ConnectTimeoutException("connection timed out: /127.0.0.1:1")))
                .isEqualTo("connection timed out");
    }

    @Test
    void whatNettyWouldLogIsSaidOnceInOneLine() throws InterruptedException {
        for (String bug : List.of("first", "first", "second")) {
            loop.executor().execute(() -> {
                throw new IllegalStateException(bug);
            });
        }

        assertThat(warnings.take()).matches("internal error, please report it: \\S+: first at \\S+");
        assertThat(warnings.take()).contains("second");
    }
}
