package dgmtap.reference.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class NettyHostTest {
    private static final Endpoint ANY_PORT = Endpoint.parse("127.0.0.1:0");

    private final List<RuntimeException> bugs = new CopyOnWriteArrayList<>();
    private final NettyHost host = new NettyHost(bugs::add, warning -> {});
    private final CompletableFuture<String> ended = new CompletableFuture<>();

    @AfterEach
    void stop() {
        host.close();
    }

    private Socket connectTo(BiConsumer<Link, Bytes> behaviour) throws IOException {
        Endpoint endpoint =
                host.call(() -> host.listen(ANY_PORT, () -> handler(behaviour))).endpoint();
        return new Socket(InetAddress.getLoopbackAddress(), endpoint.port());
    }

    @Test
    void aClientThatHalfClosesStillGetsItsAnswer() throws IOException {
        try (Socket socket = connectTo(Link::send)) {
            socket.getOutputStream().write(new byte[] {1, 2});
            socket.shutdownOutput();

            assertThat(socket.getInputStream().readAllBytes()).containsExactly(1, 2);
        }
    }

    @Test
    void aClientThatDoesNotReadIsDropped() throws IOException {
        Bytes block = Bytes.wrap(new byte[65_536]);
        try (Socket socket = connectTo((link, bytes) -> IntStream.range(0, 1000).forEach(i -> link.send(block)))) {
            socket.getOutputStream().write(1);

            assertThat(ended.join()).isEqualTo("it does not read what it is sent");
        }
    }

    @Test
    void aBugCostsOneConnectionAndIsReported() throws IOException {
        try (Socket socket = connectTo((link, bytes) -> bytes.u8(99))) {
            socket.getOutputStream().write(1);

            assertThat(socket.getInputStream().read()).isEqualTo(-1);
            assertThat(bugs).hasSize(1);
        }
    }

    @Test
    void aPortThatIsTakenOrClosedSaysSo() throws IOException {
        Host.ListeningSocket first = host.call(() -> host.listen(ANY_PORT, () -> handler(Link::send)));
        assertThatThrownBy(() -> host.call(() -> host.listen(first.endpoint(), () -> handler(Link::send))))
                .isInstanceOf(BindException.class);

        try (Socket bound = new Socket()) {
            bound.bind(ANY_PORT.toSocketAddress());
            host.run(() -> host.connect(ANY_PORT.withPort(bound.getLocalPort()), handler(Link::send)));

            assertThat(ended.join()).isEqualTo("connection refused");
        }
    }

    private LinkHandler handler(BiConsumer<Link, Bytes> behaviour) {
        return new LinkHandler() {
            private Link link;

            @Override
            public void opened(Link opened) {
                link = opened;
            }

            @Override
            public void received(Bytes bytes) {
                behaviour.accept(link, bytes);
            }

            @Override
            public void ended(String reason) {
                ended.complete(reason);
                if (link != null) {
                    link.close();
                }
            }
        };
    }
}
