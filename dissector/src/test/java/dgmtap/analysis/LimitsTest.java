package dgmtap.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import dgmtap.bytes.Bytes;
import dgmtap.capture.CaptureWriter;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.Revision;
import dgmtap.input.Input;
import dgmtap.packet.TcpSegment;
import dgmtap.script.AnalysisResults;
import dgmtap.script.ScriptedSession;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.tcp.Reassembler;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Feeds the analysis more data than fits into the small heap that this module's tests run in. */
class LimitsTest {
    private static final int MEBIBYTE = 1 << 20;
    private static final Bytes HELLO =
            Codec.encode(new ClientMessage.HelloFromClient(Revision.LATEST.version()), Channel.SERVER, Revision.LATEST);
    private static final Bytes PCAP_HEADER = Bytes.wrap(AnalysisResults.capture(List.of(), CaptureWriter.Format.PCAP));

    private final Analysis analysis =
            new Analysis(List.of(new DgmtProtocol(DgmtOptions.DEFAULTS)), AnalysisListener.SILENT);
    private final Reassembler tcp = new Reassembler(analysis.streams());
    private long packetCount;

    private void send(int client, int flags, int sequence, Bytes payload) {
        Endpoint source = new Endpoint(
                Bytes.wrap(ByteBuffer.allocate(4).putInt(0x0A00_0000 + client).array()), 40_000);
        tcp.accept(new TcpSegment(
                new Moment(0, ++packetCount),
                0,
                source,
                ScriptedSession.SERVER,
                sequence,
                0,
                flags,
                Bytes.wrap(payload.toArray()),
                0,
                null));
    }

    private Summary finish() {
        tcp.finish(new Moment(0, packetCount));
        return analysis.finish(analysis.traffic(packetCount));
    }

    private void openWithHello(int client) {
        send(client, TcpSegment.SYN, -1, Bytes.EMPTY);
        send(client, 0, 0, HELLO);
    }

    /** Returns an endless gzip stream that unpacks to {@code start} and then repeats {@code filler}. */
    private static InputStream endlessGzip(Bytes start, char filler) throws IOException {
        byte[] filling = new byte[MEBIBYTE];
        Arrays.fill(filling, (byte) filler);
        byte[] member = AnalysisResults.gzip(filling).toArray();
        Stream<InputStream> members = Stream.concat(
                        Stream.of(AnalysisResults.gzip(start.toArray()).toArray()), Stream.generate(() -> member))
                .map(ByteArrayInputStream::new);
        Iterator<InputStream> each = members.iterator();
        return new SequenceInputStream(new Enumeration<>() {
            @Override
            public boolean hasMoreElements() {
                return true;
            }

            @Override
            public InputStream nextElement() {
                return each.next();
            }
        });
    }

    @Test
    void aRecordThatClaimsTwoGigabytes() throws IOException {
        Bytes file = PCAP_HEADER.concat(Bytes.fromHex("0100000000000000" + "ffffff7f" + "ffffff7f"));

        assertThatThrownBy(() -> Input.open(endlessGzip(file, 'x')).readInto(analysis))
                .hasMessageContaining("claims 2,147,483,647 bytes; the limit is 16,777,216");
    }

    @Test
    void aGzipBombOfZeros() throws IOException {
        assertThatThrownBy(() -> Input.open(endlessGzip(PCAP_HEADER, '\0')).readInto(analysis))
                .hasMessageContaining("nothing but zeros");
    }

    @Test
    void aGzipBombInATrace() throws IOException {
        Bytes start = Bytes.utf8("{\"format\":\"dgmtap-trace\",\"version\":1}\n{\"record\":");

        assertThatThrownBy(() -> Input.open(endlessGzip(start, ' ')).readInto(analysis))
                .hasMessageContaining("record 2 cannot be read: one of its keys or values is longer than");
    }

    @ParameterizedTest
    @CsvSource({
        "'\"later\":\"', it is longer than",
        "'\"raw\":\"', values is longer than",
        "'\"', values is longer than"
    })
    void aTextInATraceThatNeverEnds(String member, String cause) {
        Bytes start = Bytes.utf8("{\"format\":\"dgmtap-trace\",\"version\":1}\n{" + member);

        assertThatThrownBy(() -> Input.open(endlessGzip(start, 'x')).readInto(analysis))
                .hasMessageContaining(cause);
    }

    @Test
    void aMillionHalfOpenConnections() {
        for (int client = 0; client < 1_000_000; client++) {
            send(client, TcpSegment.SYN, 0, Bytes.EMPTY);
        }
        openWithHello(1_000_000);
        Summary summary = finish();

        assertThat(summary.traffic().tcpConnections()).isEqualTo(1_000_001);
        assertThat(summary.messages()).isOne();
    }

    @Test
    void gapsThatNeverFill() {
        Bytes filling = Codec.encode(
                new ClientMessage.Login("x", Bytes.wrap(new byte[60_000])), Channel.SERVER, Revision.LATEST);
        IntStream.range(0, 16).forEach(this::openWithHello);
        for (int i = 0; i < 4000; i++) {
            send(i % 16, 0, 100 + i / 16 * 2 * filling.size(), filling);
        }

        assertThat(finish().findings())
                .singleElement()
                .matches(group -> group.first().code().equals("capture-gap") && group.count() == 4000);
    }

    @Test
    void framesThatNeverEnd() {
        Bytes frame = Channel.SERVER.frame(Bytes.wrap(new byte[60_000]));
        for (int client = 0; client < 4000; client++) {
            openWithHello(client);
            send(client, 0, HELLO.size(), frame.first(frame.size() - 1));
        }
        send(
                0,
                0,
                HELLO.size() + frame.size() - 1,
                frame.from(frame.size() - 1).concat(Channel.SERVER.frame(Bytes.EMPTY)));
        Summary summary = finish();

        assertThat(summary.types()).containsOnly(entry("HELLO_FROM_CLIENT", 4000L), entry("KEEP_ALIVE", 1L));
        assertThat(summary.findings())
                .map(group -> group.first().code())
                .containsExactly("capture-gap", "frame-cut-off");
    }

    /** Sends a payload of one byte that is a slice of a 60 KB packet. */
    private void sendPadded(int client, int sequence) {
        Bytes payload = Bytes.wrap(new byte[60_000]).first(1);
        Endpoint source = new Endpoint(Bytes.fromHex("0a000000"), client);
        tcp.accept(new TcpSegment(
                new Moment(0, ++packetCount), 0, source, ScriptedSession.SERVER, sequence, 0, 0, payload, 0, null));
    }

    @Test
    void paddedSegmentsThatWaitBehindHoles() {
        for (int i = 0; i < 5000; i++) {
            sendPadded(40_000, 2 * i);
        }

        assertThat(finish().traffic().tcpBytes()).isEqualTo(5000);
    }

    @Test
    void paddedSegmentsThatWaitToBeRecognised() {
        send(0, TcpSegment.SYN, -1, Bytes.EMPTY);
        for (int i = 0; i < 5000; i++) {
            sendPadded(40_000, i);
        }

        assertThat(finish().traffic().tcpBytes()).isEqualTo(5000);
    }

    @Test
    void addressesThatWereReadFromLargeFrames() {
        List<Endpoint> kept = IntStream.range(0, 5000)
                .mapToObj(port -> new Endpoint(Bytes.wrap(new byte[60_000]).first(4), port))
                .toList();

        assertThat(kept.get(4999)).hasToString("0.0.0.0:4999");
    }

    /** A table that compared each key with all the others would need minutes. */
    @Test
    void connectionsWhoseHashesAllCollide() {
        Set<Integer> hashes = new HashSet<>();
        for (int i = 0; i < 30_000; i++) {
            Bytes address = Bytes.wrap(ByteBuffer.allocate(4).putInt(i).array());
            int port = -new Endpoint(address, 0).hashCode();
            Endpoint source = new Endpoint(address, port);
            hashes.add(source.hashCode());
            tcp.accept(new TcpSegment(
                    new Moment(0, ++packetCount),
                    0,
                    source,
                    ScriptedSession.SERVER,
                    0,
                    0,
                    TcpSegment.SYN,
                    Bytes.EMPTY,
                    0,
                    null));
        }

        assertThat(hashes).hasSize(1);
        assertThat(finish().traffic().tcpConnections()).isEqualTo(30_000);
    }

    @Test
    void aFloodOfBadSignatures() {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.play(session.alice(), session.bob());
        Bytes signature = session.bob().chat("").signature();
        for (int i = 0; i < 2000; i++) {
            session.bob()
                    .to(session.alice())
                    .send(new PeerMessage.ChatSend(session.sessionId, "forged " + i, signature));
        }

        assertThat(session.run().summary().findings())
                .singleElement()
                .matches(group -> group.first().code().equals("signature-invalid") && group.count() == 2000);
    }
}
