package dgmtap.proxy.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.filter.Filter;
import dgmtap.proxy.fault.Breakpoint;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BreakpointTest {
    private static Bytes kick(int peerId) {
        return Party.frame(new KickUserFromLobby(peerId));
    }

    @Test
    void heldMessagesKeepTheirPlaceWhileOtherTrafficFlows() throws Exception {
        TestProxy proxy = new TestProxy();
        Breakpoint breakpoint = proxy.breakpoint;
        breakpoint.set(Filter.parse("peer_id > 1", TestProxy.PROTOCOLS));
        TestProxy.Link link = proxy.connect();

        Stream.of(1, 2, 0, 3, 4, 5).forEach(peerId -> link.client().sends(kick(peerId)));
        link.client().closes();
        assertThat(link.server().gets()).isEqualTo(kick(1));

        link.server().sends(kick(0));
        assertThat(link.client().gets()).isEqualTo(kick(0));
        assertThat(link.server().gets()).isEqualTo(Bytes.EMPTY);

        breakpoint.edit(breakpoint.oldest().orElseThrow(), "peer_id", kick(9));
        breakpoint.forward(breakpoint.oldest().orElseThrow());
        breakpoint.drop(breakpoint.oldest().orElseThrow());
        breakpoint.forward(breakpoint.oldest().orElseThrow());
        breakpoint.clear();
        proxy.network.elapse(Duration.ZERO);

        assertThat(link.server().gets())
                .isEqualTo(kick(9).concat(kick(0)).concat(kick(4)).concat(kick(5)));
        assertThat(link.server().ending).isEqualTo("FIN");
        assertThat(proxy.finish().findings())
                .filteredOn(group -> group.first().code().equals("proxy-change"))
                .extracting(group -> group.first().message().replaceAll(" from \\S+", "") + " " + group.count())
                .containsExactly(
                        "KICK_USER_FROM_LOBBY the proxy held it at a breakpoint 4",
                        "the proxy forwarded the held KICK_USER_FROM_LOBBY with another peer_id, as " + kick(9) + " 1",
                        "the proxy dropped the held KICK_USER_FROM_LOBBY 1",
                        "the proxy forwarded the held KICK_USER_FROM_LOBBY unchanged 2");
    }

    @Test
    void aVerdictCannotPickAMessage() {
        assertThatThrownBy(() -> new Breakpoint().set(Filter.parse("finding", TestProxy.PROTOCOLS)))
                .hasMessageContaining("not known until");
    }
}
