package dgmtap.proxy.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.protocol.Vocabulary;
import dgmtap.proxy.pipeline.TestProxy.Link;
import dgmtap.proxy.rewrite.GenericRewriterFactory;
import dgmtap.simple.Check;
import dgmtap.simple.Origin;
import dgmtap.simple.SimpleProtocol;
import dgmtap.stream.Endpoint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A protocol that has no rewriter of its own. */
class PluginTest {
    private static final Bytes LOGIN_7 = Bytes.fromHex("000007");
    private static final Bytes WELCOME_7 = Bytes.fromHex("010007");
    private static final Bytes UDP_ON_4000 = Bytes.fromHex("020fa0");
    private static final Bytes SCORE_9 = Bytes.fromHex("030009");

    private final List<String> checked = new ArrayList<>();

    /** A frame is a type byte and a 16-bit number. Nothing but the check says which number is a port. */
    private final class Tiny extends SimpleProtocol {
        private static final List<String> TYPES = List.of("LOGIN", "WELCOME", "UDP", "SCORE");

        Tiny() {
            super(
                    "tiny",
                    Vocabulary.ofTypes(TYPES.toArray(String[]::new)).with(Vocabulary.Kind.NUMBER, "code", "value"));
        }

        @Override
        protected boolean recognises(Bytes fromClient, Bytes fromServer) {
            return fromClient.startsWith(LOGIN_7);
        }

        @Override
        protected int frameSize(Bytes bytes) {
            return 3;
        }

        @Override
        protected void decode(Cursor in, Origin origin) {
            in.identify(TYPES.get(in.u8("code")));
            in.u16("value");
        }

        @Override
        protected Check newCheck() {
            return message -> {
                checked.add(message.type());
                if (message.type().equals("WELCOME")) {
                    message.nameClient("user" + message.fields().number("value"));
                } else if (message.type().equals("UDP")) {
                    message.expectDatagrams("value");
                }
            };
        }
    }

    private TestProxy proxy;

    private Link logIn(String... faults) throws Exception {
        Tiny protocol = new Tiny();
        proxy = new TestProxy(protocol, new GenericRewriterFactory(protocol, true), faults);
        Link link = proxy.connect();
        link.client().sends(LOGIN_7);
        proxy.network.elapse(Duration.ZERO);
        assertThat(link.server().gets()).isEqualTo(LOGIN_7);
        return link;
    }

    @Test
    void itsChecksRunOnceForEachMessage() throws Exception {
        Link link = logIn("sender == user7 => drop");

        link.server().sends(WELCOME_7.concat(UDP_ON_4000));
        proxy.network.elapse(Duration.ZERO);

        assertThat(checked).containsExactly("LOGIN", "WELCOME", "UDP");
    }

    @Test
    void datagramsOnThePortThatItsCheckExpectsAreRelayed() throws Exception {
        Link link = logIn();

        link.server().sends(UDP_ON_4000.concat(SCORE_9));
        link.server().closes();
        proxy.network.elapse(Duration.ZERO);

        assertThat(link.client().gets()).isEqualTo(Bytes.fromHex("02c350").concat(SCORE_9));
        assertThat(link.client().ending).isEqualTo("FIN");
        var facingServer = proxy.network.udpSockets.get(Endpoint.parse("198.51.100.1:4000"));
        facingServer.accept(Endpoint.parse("203.0.113.5:6000"), SCORE_9);
        facingServer.accept(Endpoint.parse("198.51.100.2:6000"), SCORE_9);
        proxy.network
                .udpSockets
                .get(Endpoint.parse("192.0.2.1:50000"))
                .accept(Endpoint.parse("192.0.2.10:50000"), LOGIN_7);
        assertThat(proxy.network.datagrams)
                .containsExactly(
                        "192.0.2.1:50000 > 192.0.2.10:50000 030009", "198.51.100.1:4000 > 198.51.100.2:6000 000007");
        link.client().closes();
        assertThat(proxy.network.udpSockets).isEmpty();
    }

    @Test
    void aFaultKnowsANameFromTheVeryNextMessage() throws Exception {
        Link link = logIn("recipient == user7 => drop");

        link.server().sends(WELCOME_7.concat(SCORE_9));
        proxy.network.elapse(Duration.ZERO);

        assertThat(link.client().gets()).isEqualTo(WELCOME_7);
    }

    @Test
    void aTypeThatNamedNoPortDoesNotWaitForTheChecksAgain() throws Exception {
        Link link = logIn();
        link.server().sends(SCORE_9);
        proxy.network.elapse(Duration.ZERO);
        link.client().gets();

        link.server().sends(SCORE_9);

        assertThat(link.client().gets()).isEqualTo(SCORE_9);
    }

    @Test
    void checksThatAreStuckHoldTrafficUpOnceAndThatIsSaid() throws Exception {
        Link link = logIn();
        proxy.network.analysisLag = Duration.ofHours(1);

        link.server().sends(UDP_ON_4000);
        proxy.network.elapse(Duration.ofSeconds(3));
        link.server().sends(SCORE_9);

        assertThat(link.client().gets()).isEqualTo(UDP_ON_4000.concat(SCORE_9));
        assertThat(proxy.network.log).singleElement().asString().contains("the checks are more than 3 s behind");
    }
}
