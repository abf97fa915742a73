package dgmtap.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.filter.Filter;
import dgmtap.protocol.Message;
import dgmtap.proxy.pipeline.Breakpoint;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BreakpointTest {
    private static Bytes kick(int peerId) {
        return Rig.frame(new KickUserFromLobby(peerId));
    }

    private static Message awaitHeld(Rig rig) {
        while (rig.breakpoint.heldCount() == 0 && !Thread.currentThread().isInterrupted()) {
            Thread.yield();
        }
        return rig.breakpoint.oldest().orElseThrow();
    }

    @Test
    void heldMessagesKeepTheirPlaceWhileOtherTrafficFlows() throws Exception {
        try (Rig rig = new Rig()) {
            rig.breakpoint.set(Filter.parse("peer_id > 1", Rig.PROTOCOLS));
            Rig.Pair pair = rig.connect();
            Rig.send(
                    pair.client(),
                    Stream.of(1, 2, 0, 3, 4, 5)
                            .map(BreakpointTest::kick)
                            .reduce(Bytes::concat)
                            .orElseThrow());
            pair.client().shutdownOutput();
            assertThat(Rig.read(pair.server(), 8)).isEqualTo(kick(1));
            Message held = awaitHeld(rig);

            Rig.send(pair.server(), kick(0));
            assertThat(Rig.read(pair.client(), 8)).isEqualTo(kick(0));
            assertThat(pair.server().getInputStream().available()).isZero();

            rig.breakpoint.edit(held, "peer_id", kick(9));
            rig.breakpoint.forward(awaitHeld(rig));
            rig.breakpoint.drop(awaitHeld(rig));
            rig.breakpoint.forward(awaitHeld(rig));
            awaitHeld(rig);
            rig.breakpoint.clear();

            assertThat(Rig.read(pair.server(), 100))
                    .isEqualTo(kick(9).concat(kick(0)).concat(kick(4)).concat(kick(5)));
            assertThat(rig.finish().findings())
                    .filteredOn(group -> group.first().code().equals("proxy-change"))
                    .extracting(group -> group.first().message().replaceAll(" from \\S+", "") + " " + group.count())
                    .containsExactly(
                            "KICK_USER_FROM_LOBBY the proxy held it at a breakpoint 4",
                            "the proxy forwarded the held KICK_USER_FROM_LOBBY with another peer_id, as " + kick(9)
                                    + " 1",
                            "the proxy dropped the held KICK_USER_FROM_LOBBY 1",
                            "the proxy forwarded the held KICK_USER_FROM_LOBBY unchanged 2");
        }
    }

    @Test
    void aVerdictCannotPickAMessage() {
        assertThatThrownBy(() -> new Breakpoint().set(Filter.parse("finding", Rig.PROTOCOLS)))
                .hasMessageContaining("not known until");
    }
}
