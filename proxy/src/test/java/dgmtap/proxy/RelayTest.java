package dgmtap.proxy;

import static dgmtap.proxy.ProxyOnSockets.frame;
import static dgmtap.proxy.ProxyOnSockets.read;
import static dgmtap.proxy.ProxyOnSockets.receive;
import static dgmtap.proxy.ProxyOnSockets.send;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.EncryptingKey;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.random.SeededRandom;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.SecureRandom;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class RelayTest {
    private static final WireKey KEY = new WireKey.Dsa(BigInteger.TEN, BigInteger.TWO, BigInteger.TWO, BigInteger.ONE);
    private static final Bytes ELSEWHERE = Bytes.fromHex("7f000009");

    @ParameterizedTest
    @EnumSource(names = {"V1_2_0_4", "V1_2_0_3"})
    void aJoinSentByteByByteGetsARelayThatLastsAsLongAsTheMembership(Revision layout) throws Exception {
        try (ProxyOnSockets proxy = new ProxyOnSockets();
                ServerSocket own = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            ProxyOnSockets.Pair pair = proxy.connect();
            pair.client().setTcpNoDelay(true);
            Bytes join =
                    Codec.encode(new JoinLobby(1, "pw", ELSEWHERE, own.getLocalPort(), KEY), Channel.SERVER, layout);
            for (int i = 0; i < join.size(); i++) {
                send(pair.client(), join.slice(i, i + 1));
            }

            JoinLobby seen = (JoinLobby) receive(pair.server());

            Endpoint relay = ProxyOnSockets.ANY_PORT.withPort(seen.port());
            assertThat(seen)
                    .isEqualTo(new JoinLobby(
                            1, "pw", layout == Revision.LATEST ? relay.address() : null, relay.port(), KEY));
            assertThat(relay.port()).isNotEqualTo(own.getLocalPort());
            tell(pair, new JoinedLobby(1, Answers.Join.SUCCESS, "den", 2, 0, 1, 5, List.of()));
            assertLeadsTo(proxy, relay, own);
            tell(pair, new UpdateClientStatus(1, Answers.Status.KICKED, 1, null));
            assertCloses(proxy, relay);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anAnnouncedPeerGetsARelayUntilItLeaves(boolean advertises) throws Exception {
        try (ProxyOnSockets proxy = new ProxyOnSockets(true, advertises ? ELSEWHERE : null, null);
                ServerSocket peer = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            ProxyOnSockets.Pair pair = proxy.connect();
            PeerInfo real = new PeerInfo(3, "Bob", ProxyOnSockets.ANY_PORT.withPort(peer.getLocalPort()), KEY);

            PeerInfo told = ((UpdateClientStatus) tell(pair, new UpdateClientStatus(1, Answers.Status.JOINED, 3, real)))
                    .joiner();

            assertThat(told).isNotEqualTo(real).isEqualTo(real.at(told.endpoint()));
            assertThat(told.endpoint().host()).isEqualTo(advertises ? "127.0.0.9" : "127.0.0.1");
            assumeTrue(!advertises || System.getProperty("os.name").equals("Linux"), "only Linux has all of 127/8");
            assertLeadsTo(proxy, told.endpoint(), peer);
            tell(pair, new UpdateClientStatus(1, Answers.Status.LEFT, 3, null));
            assertCloses(proxy, told.endpoint());
        }
    }

    @Test
    void withoutPeersNothingIsRewritten() throws Exception {
        try (ProxyOnSockets proxy = new ProxyOnSockets(false, null, null)) {
            ProxyOnSockets.Pair pair = proxy.connect();
            JoinLobby join = new JoinLobby(1, "", ELSEWHERE, 4000, KEY);

            send(pair.client(), frame(join));

            assertThat(receive(pair.server())).isEqualTo(join);
        }
    }

    @Test
    void revealEncryptsAgainForAServerWithAKeyOfAnotherSize() throws Exception {
        SecureRandom random = new SeededRandom(1);
        ServerKey real = ServerKey.generate(1024, random);
        ServerKey own = ServerKey.generate(1536, random);
        try (ProxyOnSockets proxy = new ProxyOnSockets(true, null, own)) {
            ProxyOnSockets.Pair pair = proxy.connect();

            HelloFromServer hello = (HelloFromServer)
                    tell(pair, new HelloFromServer(Answers.Hello.SUCCESS, real.publicKey(Revision.LATEST), "hi"));
            send(
                    pair.client(),
                    frame(new Login("al", new EncryptingKey(hello.key()).encrypt(Bytes.utf8("secret"), random))));

            assertThat(hello)
                    .isEqualTo(new HelloFromServer(Answers.Hello.SUCCESS, own.publicKey(Revision.LATEST), "hi"));
            assertThat(real.decrypt(((Login) receive(pair.server())).ciphertext()))
                    .hasValue(Bytes.utf8("secret"));
        }
    }

    private static DgmtMessage tell(ProxyOnSockets.Pair pair, ServerMessage message) throws IOException {
        send(pair.server(), frame(message));
        return receive(pair.client());
    }

    private static void assertLeadsTo(ProxyOnSockets proxy, Endpoint relay, ServerSocket target) throws IOException {
        send(proxy.dial(relay), Bytes.utf8("knock"));
        try (Socket arrived = target.accept()) {
            assertThat(read(arrived, 5).text()).isEqualTo("knock");
        }
    }

    /** A new connection through the proxy shows that its loop has got past the close. */
    private static void assertCloses(ProxyOnSockets proxy, Endpoint relay) throws IOException {
        proxy.connect();
        assertThatThrownBy(() -> proxy.dial(relay)).hasMessageContaining("refused");
    }
}
