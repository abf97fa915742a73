package dgmtap.live;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.packet.Datagram;
import dgmtap.stream.Alteration;
import dgmtap.stream.Endpoint;
import dgmtap.tcp.Segmenter;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class EventQueueTest {
    @Test
    void aFlowWhoseRepliesFindNoRoomIsToldOfTheLossOnce() {
        Endpoint client = Endpoint.parse("10.0.0.1:40000");
        Endpoint server = Endpoint.parse("10.0.0.2:53");
        List<Datagram> passed = new ArrayList<>();
        EventQueue queue = new EventQueue("recording", 1, new Segmenter(segment -> {}, passed::add), warning -> {});

        queue.datagram(client, server, Bytes.utf8("query"), WallClock.now());
        queue.datagram(server, client, Bytes.utf8("answer"), WallClock.now());
        queue.datagram(server, client, Bytes.utf8("answer"), WallClock.now());
        queue.start((isEmpty, nanos) -> {});
        queue.close();

        assertThat(passed)
                .extracting(Datagram::alteration)
                .containsExactly(
                        null, new Alteration("left datagrams of this flow out of the recording", Alteration.Kind.LOSS));
    }
}
