package dgmtap.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.recognition.Recogniser;
import dgmtap.registry.BuiltInProtocols;
import dgmtap.stream.Side;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class UpstreamProtocolTest {
    private static final Port LISTEN = Port.tcp(7451);
    private static final Port UPSTREAM = Port.tcp(7450);

    private final List<Protocol> builtIn = BuiltInProtocols.withDefaults();
    private final Protocol plugin = new UdpProxyTest.Ask();
    private final List<Protocol> all =
            Stream.concat(builtIn.stream(), Stream.of(plugin)).toList();

    @Test
    void theListenersPortStandsForTheUpstreamsAndTheRecordingNeedsToBeTold() {
        UpstreamProtocol expected = UpstreamProtocol.of(LISTEN, UPSTREAM, all, Map.of(LISTEN, plugin));

        assertThat(expected.byPort()).containsEntry(UPSTREAM, plugin);
        assertThat(expected.decodeAs()).isEqualTo("tcp/7450=ask");
    }

    @Test
    void theUpstreamsPortComesFirst() {
        Map<Port, Protocol> known = Map.of(LISTEN, plugin, UPSTREAM, builtIn.get(0));

        assertThat(UpstreamProtocol.of(LISTEN, UPSTREAM, all, known))
                .isEqualTo(new UpstreamProtocol(known, null, null));
    }

    @Test
    void onlyASolePluginIsTheFallback() {
        List<Protocol> two = List.of(plugin, new UdpProxyTest.Ask());

        assertThat(UpstreamProtocol.of(LISTEN, UPSTREAM, all, Map.of()).fallback())
                .isEqualTo(plugin);
        assertThat(UpstreamProtocol.of(LISTEN, UPSTREAM, two, Map.of())).isEqualTo(UpstreamProtocol.UNKNOWN);
        assertThat(UpstreamProtocol.of(LISTEN, UPSTREAM, builtIn, Map.of())).isEqualTo(UpstreamProtocol.UNKNOWN);
    }

    @Test
    void theFallbackWaitsForAMagicNumberThatComesInPieces() {
        Recogniser recogniser = new Recogniser(all, true, (protocol, bug) -> {}).orElse(plugin);

        assertThat(recogniser.add(Side.INITIATOR, Bytes.utf8("DG"))).isNull();
        assertThat(recogniser.add(Side.INITIATOR, Bytes.utf8("MT\0\3\0\0\0")).names())
                .contains("dgmt");
    }
}
