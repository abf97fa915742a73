package dgmtap.tcp;

import static dgmtap.packet.TcpSegment.ACK;
import static dgmtap.packet.TcpSegment.FIN;
import static dgmtap.packet.TcpSegment.RST;
import static dgmtap.packet.TcpSegment.SYN;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.field.FieldWriter;
import dgmtap.packet.TcpSegment;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import dgmtap.stream.StreamListener;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The client's first byte is number 101 and the server's 501. "> text" is from the client, and "< text" to it. */
class ReassemblerTest {
    private static final Endpoint CLIENT = Endpoint.parse("10.0.0.1:40000");
    private static final Endpoint SERVER = Endpoint.parse("10.0.0.2:80");

    private final List<String> events = new ArrayList<>();
    private final Reassembler reassembler = new Reassembler(new EventLog());
    private long millis;
    private long packet;
    private long path;

    @Test
    void ordersSegmentsAndDeliversEachByteOnce() {
        open();
        client(104, 501, ACK, "def");
        client(101, 501, ACK, "ab");
        client(101, 501, ACK, "ab");
        client(102, 501, ACK, "bcde");

        assertThat(events).containsExactly("open", "> ab", "> cde", "> f");
    }

    @Test
    void followsSequenceNumbersThroughZero() {
        client(-3, 0, SYN, "");
        client(0, 0, 0, "cd");
        client(-2, 0, 0, "ab");

        assertThat(events).containsExactly("open", "> ab", "> cd");
    }

    @Test
    void takesDataOnASyn() {
        client(100, 0, SYN, "ab");
        server(500, 103, SYN | ACK, "");
        client(103, 501, ACK, "c");

        assertThat(events).containsExactly("open", "> ab", "> c");
    }

    @Test
    void aReplyWaitsForTheRequestThatItAcknowledges() {
        open();
        server(501, 104, ACK, "reply");
        millis += 500;
        client(101, 501, ACK, "ask");

        assertThat(events).containsExactly("open", "> ask", "< reply");
    }

    @Test
    void acknowledgedBytesThatNeverShowUpAreAGapBeforeTheReply() {
        open();
        server(501, 104, ACK, "reply");
        client(104, 506, ACK, "more");
        millis += 1500;
        client(101, 501, ACK, "ask");

        assertThat(events).containsExactly("open", "> gap 3", "< reply", "> more");
    }

    @Test
    void unacknowledgedBytesAreWaitedForUntilTheyAreSentAgain() {
        open();
        client(103, 501, ACK, "cd");
        millis += 20_000;
        client(101, 501, ACK, "ab");

        assertThat(events).containsExactly("open", "> ab", "> cd");
    }

    @Test
    void whatTheSnapshotLengthCutOffIsAGap() {
        open();
        reassembler.accept(new TcpSegment(moment(), 0, CLIENT, SERVER, 101, 501, ACK, Bytes.utf8("ab"), 8, null));
        client(111, 501, ACK, "k");

        assertThat(events).containsExactly("open", "> ab", "> gap 8", "> k");
    }

    @Test
    void withoutAHandshakeTheFirstSegmentsMayStillComeOutOfOrder() {
        client(103, 501, ACK, "cd");
        client(101, 501, ACK, "ab");
        server(501, 105, ACK, "");

        assertThat(events).containsExactly("join", "> ab", "> cd");
    }

    @Test
    void aPairOfPortsMayBeUsedAgain() {
        open();
        client(101, 501, FIN | ACK, "a");
        server(501, 103, FIN | ACK, "");
        client(101, 501, FIN | ACK, "a");
        client(9000, 0, SYN, "b");

        assertThat(events).containsExactly("open", "> a", "> fin", "< fin", "end", "open", "> b");
    }

    @Test
    void aSynThatWasRefusedMayBeSentAgain() {
        client(100, 0, SYN, "");
        server(0, 101, RST | ACK, "");
        millis += 500;
        open();
        client(101, 501, ACK, "a");

        assertThat(events).containsExactly("open", "< reset", "end", "open", "> a");
    }

    @Test
    void bytesThatCrossAResetAreDelivered() {
        open();
        client(101, 501, RST | ACK, "");
        server(501, 101, ACK, "late");
        reassembler.finish(moment());

        assertThat(events).containsExactly("open", "< late", "> reset", "end");
    }

    @Test
    void theSamePortsOnTwoVlansAreOneConnectionUnlessTheNumbersDiffer() {
        open();
        path = 2;
        open();
        path = 3;
        client(70_000, 0, SYN, "other");
        path = 2;
        client(101, 501, ACK, "a");

        assertThat(events).containsExactly("open", "open", "> other", "> a");
    }

    @Test
    void equalNumbersInTwoTunnelsAreTwoConnectionsEvenIfRepliesHaveOtherKeys() {
        for (long tunnel = 1; tunnel <= 2; tunnel++) {
            path = tunnel << 32;
            client(100, 0, SYN, "");
            path = (tunnel + 10) << 32;
            server(500, 101, SYN | ACK, "");
        }
        for (long tunnel = 1; tunnel <= 2; tunnel++) {
            path = tunnel << 32;
            client(101, 501, ACK, "q" + tunnel);
            path = (tunnel + 10) << 32;
            server(501, 103, ACK, "a" + tunnel);
        }

        assertThat(events).containsExactly("open", "open", "> q1", "< a1", "> q2", "< a2");
    }

    @Test
    void aConnectionSeenInsideAndOutsideItsTunnelOrReroutedIsOne() {
        open();
        path = 1L << 32;
        open();
        client(101, 501, ACK, "a");
        path = 0;
        client(101, 501, ACK, "a");
        path = 2L << 32;
        client(102, 501, ACK, "b");

        assertThat(events).containsExactly("open", "> a", "> b");
    }

    @Test
    void aHoleThatNeverFillsHoldsBoundedMemory() {
        open();
        String block = "x".repeat(60_000);
        for (int at = 0; at < Reassembler.MAX_HELD_BYTES_PER_CONNECTION + block.length(); at += block.length()) {
            client(102 + at, 501, ACK, block);
        }

        assertThat(events).startsWith("open", "> gap 1", "> " + block);
    }

    @Test
    void theLeastRecentlyUsedConnectionIsEvicted() {
        for (int i = 0; i <= Reassembler.MAX_CONNECTIONS; i++) {
            Endpoint source = new Endpoint(new FieldWriter().u32(i).toBytes(), 1);
            reassembler.accept(new TcpSegment(moment(), 0, source, SERVER, 0, 0, SYN, Bytes.EMPTY, 0, null));
        }

        assertThat(events).endsWith("open", "end", "open").containsOnlyOnce("end");
    }

    @Property(seed = "4", tries = 500)
    void everyConnectionOpensAndEndsOnceWhateverTheSegments(@ForAll long seed) {
        ReassemblerTest run = new ReassemblerTest();
        Random random = new Random(seed);
        for (int i = 0; i < 40; i++) {
            boolean fromClient = random.nextBoolean();
            int flags = (random.nextInt(8) == 0 ? random.nextInt(8) : 0) | (random.nextInt(8) == 0 ? 0 : ACK);
            run.millis += random.nextInt(10) == 0 ? random.nextInt(40_000) - 5000 : 0;
            run.send(
                    fromClient ? CLIENT : SERVER,
                    fromClient ? SERVER : CLIENT,
                    random.nextInt(60),
                    random.nextInt(60),
                    flags,
                    "x".repeat(random.nextInt(6)));
        }
        run.reassembler.finish(run.moment());

        assertThat(String.join(",", run.events) + ",").matches("((open|join),([<>] [^,]+,)*end,)+");
    }

    private void open() {
        client(100, 0, SYN, "");
        server(500, 101, SYN | ACK, "");
    }

    private void client(int sequence, int acknowledgement, int flags, String payload) {
        send(CLIENT, SERVER, sequence, acknowledgement, flags, payload);
    }

    private void server(int sequence, int acknowledgement, int flags, String payload) {
        send(SERVER, CLIENT, sequence, acknowledgement, flags, payload);
    }

    private void send(Endpoint from, Endpoint to, int sequence, int acknowledgement, int flags, String payload) {
        reassembler.accept(new TcpSegment(
                moment(), path, from, to, sequence, acknowledgement, flags, Bytes.utf8(payload), 0, null));
    }

    private Moment moment() {
        return new Moment(millis * 1_000_000, ++packet);
    }

    private final class EventLog implements StreamListener {
        @Override
        public void opened(Connection connection, Moment moment) {
            events.add(connection.openingSeen() ? "open" : "join");
        }

        @Override
        public void bytes(Connection connection, Side sender, Bytes bytes, Moment moment) {
            events.add(sender.pick("> ", "< ") + bytes.text());
        }

        @Override
        public void altered(Connection connection, Side sender, Alteration alteration, Moment moment) {
            events.add(alteration.description());
        }

        @Override
        public void gap(Connection connection, Side sender, long byteCount, Moment moment) {
            events.add(sender.pick("> ", "< ") + "gap " + byteCount);
        }

        @Override
        public void closed(Connection connection, Side sender, boolean reset, Moment moment) {
            events.add(sender.pick("> ", "< ") + (reset ? "reset" : "fin"));
        }

        @Override
        public void ended(Connection connection, Moment moment) {
            events.add("end");
        }

        @Override
        public void datagram(Endpoint source, Endpoint destination, Bytes bytes, Moment moment) {
            events.add("datagram");
        }
    }
}
