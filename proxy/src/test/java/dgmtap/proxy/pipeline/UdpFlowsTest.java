package dgmtap.proxy.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.filter.Filter;
import dgmtap.protocol.Message;
import dgmtap.protocol.Port;
import dgmtap.protocol.Vocabulary;
import dgmtap.proxy.datagram.UdpUpstream;
import dgmtap.proxy.rewrite.GenericRewriterFactory;
import dgmtap.simple.Origin;
import dgmtap.simple.SimpleProtocol;
import dgmtap.stream.Endpoint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The proxy as a UDP listener. */
class UdpFlowsTest implements UdpUpstream {
    private static final Endpoint ALICE = Endpoint.parse("192.0.2.10:1000");
    private static final Endpoint BOB = Endpoint.parse("192.0.2.10:1001");
    private static final Endpoint FIRST_SOCKET = Endpoint.parse("198.51.100.1:50000");
    private static final Endpoint SECOND_SOCKET = Endpoint.parse("198.51.100.1:50001");

    private final Ask protocol = new Ask();
    private final List<Endpoint> servers = new ArrayList<>(List.of(Endpoint.parse("198.51.100.2:53")));
    private TestProxy proxy;
    private Endpoint listener;

    /** A datagram is a type byte, an id, and anything. */
    private static final class Ask extends SimpleProtocol {
        Ask() {
            super("ask", Vocabulary.ofTypes("QUERY", "ANSWER").with(Vocabulary.Kind.NUMBER, "code", "id"));
        }

        @Override
        public List<Port> ports() {
            return List.of(Port.udp(53));
        }

        @Override
        protected boolean recognises(Bytes fromClient, Bytes fromServer) {
            return false;
        }

        @Override
        protected int frameSize(Bytes bytes) {
            return bytes.size();
        }

        @Override
        protected void decode(Cursor in, Origin origin) {
            in.identify(in.u8("code") == 0 ? "QUERY" : "ANSWER");
            in.u8("id");
        }
    }

    @Override
    public Endpoint address() {
        return servers.get(0);
    }

    @Override
    public void failed(Endpoint address) {
        Collections.rotate(servers, -1);
    }

    private void start(String... faults) throws Exception {
        proxy = new TestProxy(protocol, new GenericRewriterFactory(protocol, true), faults);
        listener = proxy.listenForDatagrams(this);
    }

    private void send(Endpoint source, Endpoint socket, String hex) {
        proxy.network.udpSockets.get(socket).accept(source, Bytes.fromHex(hex));
    }

    /** The payloads that the proxy has sent. */
    private List<String> sent() {
        return proxy.network.datagrams.stream()
                .map(line -> line.substring(line.lastIndexOf(' ') + 1))
                .toList();
    }

    @Test
    void eachClientHasASocketOfItsOwnAndGetsItsOwnReplies() throws Exception {
        start();

        send(ALICE, listener, "0001");
        send(BOB, listener, "0002");
        send(address(), SECOND_SOCKET, "0102");
        send(address(), FIRST_SOCKET, "0101");

        assertThat(proxy.network.datagrams)
                .containsExactly(
                        "198.51.100.1:50000 > 198.51.100.2:53 0001",
                        "198.51.100.1:50001 > 198.51.100.2:53 0002",
                        "192.0.2.1:5353 > 192.0.2.10:1001 0102",
                        "192.0.2.1:5353 > 192.0.2.10:1000 0101");
        assertThat(proxy.finish().messages()).isEqualTo(4);
    }

    @Test
    void faultsPickMessagesAndADelayedOneIsOvertaken() throws Exception {
        start("id == 1 => drop", "id == 2 => duplicate", "id == 3 => delay 200ms", "id == 4 => corrupt id");

        List.of("0001", "0002", "0003", "0004", "0006").forEach(hex -> send(ALICE, listener, hex));
        assertThat(sent()).containsExactly("0002", "0002", "0005", "0006");
        proxy.network.elapse(Duration.ofMillis(200));

        assertThat(sent()).endsWith("0006", "0003");
    }

    @Test
    void closeGivesTheClientsNextDatagramAnotherSocket() throws Exception {
        start("id == 1 => close");

        send(ALICE, listener, "0001");
        proxy.network.elapse(Duration.ZERO);
        send(ALICE, listener, "0002");

        assertThat(proxy.network.datagrams).containsExactly("198.51.100.1:50001 > 198.51.100.2:53 0002");
        assertThat(proxy.network.udpSockets).containsOnlyKeys(listener, SECOND_SOCKET);
    }

    @Test
    void noFaultPicksADatagramOfNoKnownProtocol() throws Exception {
        servers.set(0, address().withPort(54));
        start("=> drop");

        send(ALICE, listener, "0001");

        assertThat(sent()).containsExactly("0001");
    }

    @Test
    void aHeldDatagramCanBeEditedWhileOthersPassAndItsFlowStays() throws Exception {
        start();
        proxy.breakpoint.set(Filter.parse("id == 1", List.of(protocol)));

        send(ALICE, listener, "0001");
        send(ALICE, listener, "0002");
        proxy.network.elapse(Duration.ofHours(1));
        proxy.breakpoint.edit(proxy.breakpoint.oldest().orElseThrow(), "id", Bytes.fromHex("0009"));
        Message edited = proxy.breakpoint.oldest().orElseThrow();
        proxy.breakpoint.forward(edited);
        proxy.network.elapse(Duration.ZERO);

        assertThat(sent()).containsExactly("0002", "0009");
    }

    @Test
    void aFlowExpiresFiveMinutesAfterItsLastDatagram() throws Exception {
        start();
        send(ALICE, listener, "0001");
        proxy.network.elapse(Duration.ofMinutes(4));
        send(address(), FIRST_SOCKET, "0101");

        proxy.network.elapse(Duration.ofMinutes(4));
        assertThat(proxy.network.udpSockets).containsKey(FIRST_SOCKET);
        proxy.network.elapse(Duration.ofMinutes(1));
        assertThat(proxy.network.udpSockets).containsOnlyKeys(listener);
    }

    @Test
    void beyondTheLimitTheFlowThatWasIdleLongestIsClosed() throws Exception {
        start();

        for (int port = 0; port <= 4096; port++) {
            send(ALICE.withPort(2000 + port), listener, "");
        }

        assertThat(proxy.network.udpSockets).hasSize(1 + 4096).doesNotContainKey(FIRST_SOCKET);
    }

    @Test
    void whenSocketsRunOutOldFlowsMakeRoom() throws Exception {
        start();
        proxy.network.maxUdpSockets = 3;

        List.of(1, 2, 3, 3).forEach(client -> send(ALICE.withPort(client), listener, "000" + client));

        assertThat(sent()).containsExactly("0001", "0002", "0003");
        assertThat(proxy.network.log).singleElement().asString().contains("ulimit -n");
    }

    @Test
    void delayedDatagramsAreBounded() throws Exception {
        start("type == QUERY => delay 1s");

        for (int i = 0; i < 40; i++) {
            send(ALICE, listener, "00".repeat(50_000));
        }
        proxy.network.elapse(Duration.ofSeconds(1));

        assertThat(sent()).hasSize(TestProxy.MAX_HELD_BYTES / 51_000);
        assertThat(proxy.network.log).singleElement().asString().contains("are dropped");
    }

    @Test
    void afterPortUnreachableTheServersOtherAddressIsTried() throws Exception {
        servers.add(Endpoint.parse("198.51.100.3:53"));
        start();

        send(ALICE, listener, "0001");
        proxy.network.refusals.get(FIRST_SOCKET).run();
        send(ALICE, listener, "0001");

        assertThat(proxy.network.datagrams).endsWith("198.51.100.1:50001 > 198.51.100.3:53 0001");
        assertThat(proxy.network.log).singleElement().asString().contains("cannot reach 198.51.100.2:53");
    }

    @Test
    void aDatagramThatComesBackFromTheProxyItselfGoesNoFurther() throws Exception {
        servers.set(0, Endpoint.parse(FakeNetwork.FACING_CLIENTS + ":5353"));
        start();

        send(ALICE, listener, "0001");
        send(FIRST_SOCKET, listener, "0001");

        assertThat(sent()).hasSize(1);
        assertThat(proxy.network.log).singleElement().asString().contains("that is the proxy itself");
    }
}
