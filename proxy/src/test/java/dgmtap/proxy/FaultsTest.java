package dgmtap.proxy;

import static dgmtap.proxy.Rig.frame;
import static dgmtap.proxy.Rig.read;
import static dgmtap.proxy.Rig.send;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.proxy.fault.FaultRule;
import java.io.IOException;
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

    private static Bytes through(Rig rig, Bytes sent) throws IOException {
        Rig.Pair pair = rig.connect();
        send(pair.client(), sent);
        pair.client().shutdownOutput();
        return read(pair.server(), Integer.MAX_VALUE);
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
        try (Rig rig = new Rig(rule)) {
            assertThat(through(rig, kicks("1232"))).isEqualTo(kicks(arriving));
            assertThat(rig.finish().findings())
                    .filteredOn(group -> group.first().code().equals("proxy-change"))
                    .map(Summary.FindingGroup::count)
                    .isEqualTo(marks == 0 ? List.of() : List.of(marks));
        }
    }

    /** One after the other, these delays would take ten times the test's time limit. */
    @Test
    void delaysOverlap() throws Exception {
        try (Rig rig = new Rig("=> delay 0.3s")) {
            Bytes many = kicks("1".repeat(4000));

            assertThat(through(rig, many)).isEqualTo(many);
        }
    }

    @Test
    void aSeedPicksTheSameMessagesEachTime() throws Exception {
        List<Bytes> survivors = new ArrayList<>();
        for (int seed : new int[] {7, 7, 8}) {
            try (Rig rig = new Rig("=> drop probability 0.5 seed " + seed)) {
                survivors.add(through(rig, kicks("0123456789".repeat(10))));
            }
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
        assertThatThrownBy(() -> FaultRule.parse(rule, Rig.PROTOCOLS)).hasMessageContaining(reason);
    }
}
