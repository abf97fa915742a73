package dgmtap.proxy;

import static dgmtap.proxy.ProxyOnSockets.read;
import static dgmtap.proxy.ProxyOnSockets.send;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.bytes.Bytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ForwardingTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "474554202f0d0a",
                "4447",
                "44474d54ffff0200",
                "44474d540003ffff",
                "44474d5400080599",
                "44474d54000704ff00"
            })
    void whatIsMalformedOrUnknownPassesUnchangedAndAtOnce(String hex) throws Exception {
        try (ProxyOnSockets proxy = new ProxyOnSockets()) {
            ProxyOnSockets.Pair pair = proxy.connect();
            pair.server().setSoTimeout(2500);
            Bytes bytes = Bytes.fromHex(hex);

            send(pair.client(), bytes);
            send(pair.server(), bytes);

            assertThat(read(pair.server(), bytes.size())).isEqualTo(bytes);
            assertThat(read(pair.client(), bytes.size())).isEqualTo(bytes);
        }
    }

    @Test
    void aHalfCloseReleasesAHeldFrameAndLeavesTheOtherWayOpen() throws Exception {
        try (ProxyOnSockets proxy = new ProxyOnSockets()) {
            ProxyOnSockets.Pair pair = proxy.connect();
            Bytes unfinishedJoin = Bytes.fromHex("44474d5400ff0500");

            send(pair.client(), unfinishedJoin);
            pair.client().shutdownOutput();

            assertThat(read(pair.server(), 100)).isEqualTo(unfinishedJoin);
            send(pair.server(), Bytes.utf8("bye"));
            pair.server().close();
            assertThat(read(pair.client(), 100).text()).isEqualTo("bye");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aResetPassesThrough(boolean byServer) throws Exception {
        try (ProxyOnSockets proxy = new ProxyOnSockets()) {
            ProxyOnSockets.Pair pair = proxy.connect();
            send(pair.client(), Bytes.utf8("x"));
            read(pair.server(), 1);
            Socket resetter = byServer ? pair.server() : pair.client();

            resetter.setSoLinger(true, 0);
            resetter.close();

            assertThatThrownBy(() -> read(byServer ? pair.client() : pair.server(), 1))
                    .hasMessageContaining("reset");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aReceiverThatDoesNotReadHoldsItsSenderBack(boolean toServer) throws Exception {
        try (ProxyOnSockets proxy = new ProxyOnSockets()) {
            ProxyOnSockets.Pair pair = proxy.connect();
            int total = 96 << 20;
            CompletableFuture<Void> sending = CompletableFuture.runAsync(() -> {
                try {
                    (toServer ? pair.client() : pair.server()).getOutputStream().write(new byte[total]);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });

            assertThatThrownBy(() -> sending.get(1, TimeUnit.SECONDS)).isInstanceOf(TimeoutException.class);
            (toServer ? pair.server() : pair.client()).getInputStream().skipNBytes(total);
            sending.join();
        }
    }

    @Test
    void anUpstreamThatRefusesCostsThatClientAlone() throws Exception {
        try (ProxyOnSockets proxy = new ProxyOnSockets()) {
            ProxyOnSockets.Pair earlier = proxy.connect();
            proxy.server.close();

            assertThat(read(proxy.dial(proxy.endpoint), 1).isEmpty()).isTrue();
            assertThat(proxy.log.take()).matches("cannot reach \\S+: connection refused; closed \\S+");
            send(earlier.client(), Bytes.utf8("still"));
            assertThat(read(earlier.server(), 5).text()).isEqualTo("still");
        }
    }
}
