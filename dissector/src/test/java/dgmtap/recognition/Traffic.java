package dgmtap.recognition;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.PacketFeed;
import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;
import dgmtap.filter.Filter;
import dgmtap.input.Input;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Protocol;
import dgmtap.script.AnalysisResults;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import dgmtap.tcp.Segmenter;
import dgmtap.trace.TraceWriter;
import java.io.ByteArrayInputStream;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Builds the packets of a test, and analyses them. Each run checks that its trace gives the same results again. */
final class Traffic {
    static final Endpoint CLIENT = Endpoint.parse("10.0.0.1:400");
    static final Endpoint SERVER = Endpoint.parse("10.0.0.2:7450");

    final List<Packet> packets = new ArrayList<>();
    private final Segmenter network = Segmenter.ofPackets(packet -> packets.add(packet.get()));
    private final Connection connection = new Connection(0, CLIENT, SERVER, true);
    private long nanos = 1_700_000_000_000_000_000L;

    Traffic open() {
        network.opened(connection, tick());
        return this;
    }

    Traffic send(Side sender, Bytes... segments) {
        Stream.of(segments).forEach(segment -> network.bytes(connection, sender, segment, tick()));
        return this;
    }

    Traffic sendInParts(Side sender, Bytes bytes, int partSize) {
        for (int start = 0; start < bytes.size(); start += partSize) {
            send(sender, bytes.from(start).first(partSize));
        }
        return this;
    }

    /** Removes the packets so far, as if the capture began now. */
    Traffic startCapture() {
        packets.clear();
        return this;
    }

    /** Sends a segment that the capture lacks. */
    Traffic sendUnseen(Side sender, Bytes segment) {
        int count = packets.size();
        send(sender, segment);
        packets.subList(count, packets.size()).clear();
        return this;
    }

    Traffic datagram(Endpoint source, Endpoint destination, Bytes bytes) {
        network.datagram(source, destination, bytes, tick());
        return this;
    }

    /** Lets time pass, and shows that the capture went on by a datagram of no protocol. */
    Traffic waitFor(int seconds) {
        nanos += seconds * 1_000_000_000L;
        return datagram(CLIENT.withPort(9), SERVER.withPort(9), Bytes.utf8("?"));
    }

    private Moment tick() {
        nanos += 1_000_000;
        return new Moment(nanos, 0);
    }

    AnalysisResults run(Protocol protocol) {
        AnalysisResults results = AnalysisResults.of(List.of(protocol), Map.of(), this::feed);
        StringWriter text = new StringWriter();
        TraceWriter trace = new TraceWriter(text, TraceWriter.Layout.LINES, Filter.ALL);
        trace.finish(feed(new Analysis(List.of(protocol), trace)));
        AnalysisResults again = AnalysisResults.of(
                List.of(protocol),
                Map.of(),
                analysis -> Input.open(new ByteArrayInputStream(
                                Bytes.utf8(text.toString()).toArray()))
                        .readInto(analysis));
        assertThat(again.messages()).isEqualTo(results.messages());
        assertThat(again.findingTexts()).containsExactlyInAnyOrderElementsOf(results.findingTexts());
        return results;
    }

    Summary feed(Analysis analysis) {
        PacketFeed feed = new PacketFeed(analysis);
        packets.forEach(feed::accept);
        return feed.finish();
    }

    static List<Bytes> frames(AnalysisResults results) {
        return results.messages().stream()
                .map(message -> message.frame().bytes())
                .toList();
    }

    /** Each reply as "its index>its request's index". */
    static List<String> replies(AnalysisResults results) {
        return results.messages().stream()
                .flatMap(message -> message.insights(Insight.Reply.class).stream()
                        .map(reply -> message.index() + ">" + reply.requestIndex()))
                .toList();
    }
}
