package dgmtap.tcp;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Revision;
import dgmtap.packet.TcpSegment;
import dgmtap.script.AnalysisResults;
import dgmtap.script.ScriptedSession;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class CaptureOrderTest {
    private static final Connection CONNECTION =
            new Connection(0, ScriptedSession.SERVER.withPort(40_000), ScriptedSession.SERVER, true);

    private final List<TcpSegment> delivered = new ArrayList<>();
    private final CaptureOrder order = new CaptureOrder(new Segmenter(delivered::add, datagram -> {}));

    @Test
    void aLostPacketLetsNoOtherConnectionOvertake() {
        ScriptedSession session = ScriptedSession.wholeGame(Revision.LATEST);
        session.segments.remove(session.segments.stream()
                .filter(segment -> !segment.payload().isEmpty())
                .toList()
                .get(3));

        AnalysisResults outcome = session.run();

        assertThat(outcome.codes()).containsExactly("capture-gap");
        assertThat(outcome.messages().stream().map(each -> each.frame().moment().packet()))
                .isSorted();
    }

    @Test
    void eventsWaitForALimitedTime() {
        order.advance(0, true);
        order.opened(CONNECTION, new Moment(0, 1));

        order.advance(1_400_000_000, true);
        assertThat(delivered).isEmpty();
        order.advance(1_600_000_000, true);
        assertThat(delivered).isNotEmpty();
    }

    @Test
    void theBytesThatWaitAreBoundedWhenTheClockStandsStill() {
        order.advance(0, true);
        order.opened(CONNECTION, new Moment(0, 1));
        Bytes mebibyte = Bytes.wrap(new byte[1 << 20]);
        for (int packet = 2; packet < 10; packet++) {
            assertThat(delivered).isEmpty();
            order.bytes(CONNECTION, Side.INITIATOR, mebibyte, new Moment(0, packet));
        }

        assertThat(delivered).isNotEmpty();
    }
}
