package dgmtap.proxy.pipeline;

import static dgmtap.proxy.pipeline.Party.frame;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.proxy.fault.FaultRule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultsTest {
    private static Bytes kicks(String peerIds) {
        return peerIds.chars()
                .mapToObj(id -> frame(new KickUserFromLobby(id - '0')))
                .reduce(Bytes.EMPTY, Bytes::concat);
    }

    /** What the server has got when half a second has passed, by which time its input must have ended. */
    private static Bytes through(TestProxy proxy, Bytes sent) {
        TestProxy.Link link = proxy.connect();
        link.client().sends(sent);
        link.client().closes();
        proxy.network.elapse(Duration.ofMillis(500));
        assertThat(link.server().ending).isEqualTo("FIN");
        return link.server().gets();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            peer_id == 2 => drop                       | 13     | 2
            peer_id == 2 => drop once                  | 132    | 1
            peer_id == 3 => duplicate                  | 12332  | 1
            recipient == server => corrupt peer_id     | 0323   | 4
            peer_id == 1 => corrupt round_number       | 1232   | 0
            peer_id == 1 => delay 50ms                 | 1232   | 1
            peer_id == 1 => split                      | 1232   | 1
            peer_id == 3 => close                      | 12     | 1
            """)
    void actsOnWholeMessagesAndMarksThem(String rule, String arriving, long marks) throws Exception {
        TestProxy proxy = new TestProxy(rule);
        assertThat(through(proxy, kicks("1232"))).isEqualTo(kicks(arriving));
        assertThat(proxy.finish().findings())
                .filteredOn(group -> group.first().code().equals("proxy-change"))
                .map(Summary.FindingGroup::count)
                .isEqualTo(marks == 0 ? List.of() : List.of(marks));
    }

    @Test
    void aFirstFrameThatComesByteByByteIsPickedToo() throws Exception {
        TestProxy.Link link = new TestProxy("peer_id == 1 => drop").connect();

        link.client().sendsByteByByte(kicks("12"));

        assertThat(link.server().gets()).isEqualTo(kicks("2"));
    }

    @Test
    void aDelayHoldsAMessageForItsTime() throws Exception {
        TestProxy proxy = new TestProxy("peer_id == 2 => delay 200ms");
        TestProxy.Link link = proxy.connect();

        link.client().sends(kicks("123"));
        proxy.network.elapse(Duration.ofMillis(199));
        assertThat(link.server().gets()).isEqualTo(kicks("1"));

        proxy.network.elapse(Duration.ofMillis(1));
        assertThat(link.server().gets()).isEqualTo(kicks("23"));
    }

    @Test
    void delaysOverlap() throws Exception {
        TestProxy proxy = new TestProxy("=> delay 0.3s");
        Bytes many = kicks("1".repeat(4000));

        assertThat(through(proxy, many)).isEqualTo(many);
    }

    @Test
    void aSeedPicksTheSameMessagesEachTime() throws Exception {
        List<Bytes> survivors = new ArrayList<>();
        for (int seed : new int[] {7, 7, 8}) {
            TestProxy proxy = new TestProxy("=> drop probability 0.5 seed " + seed);
            survivors.add(through(proxy, kicks("0123456789".repeat(10))));
        }

        assertThat(survivors.get(0)).isEqualTo(survivors.get(1)).isNotEqualTo(survivors.get(2));
        assertThat(survivors.get(0).size() / 8).isBetween(30, 70);
    }

    @ParameterizedTest
    @CsvSource({
        "drop, has no \"=>\"",
        "type == RUOND => drop, did you mean ROUND?",
        "signature == invalid => drop, not known until",
        "=> explode, is no action",
        "=> delay 5, needs a time",
        "=> corrupt signatur, did you mean signature?",
        "=> drop twice, is not once",
        "=> drop probability 2, between 0 and 1",
        "=> drop seed, needs a number"
    })
    void aBadRuleSaysWhy(String rule, String reason) {
        assertThatThrownBy(() -> FaultRule.parse(rule, TestProxy.PROTOCOLS)).hasMessageContaining(reason);
    }
}
