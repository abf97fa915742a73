package dgmtap.live;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.wire.Channel;
import dgmtap.input.Input;
import dgmtap.packet.PacketEncoder;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LiveAnalysisTest {
    private static final List<Protocol> PROTOCOLS = List.of(new DgmtProtocol(DgmtOptions.DEFAULTS));
    private static final Connection CONNECTION =
            new Connection(0, Endpoint.parse("10.0.0.1:40000"), Endpoint.parse("10.0.0.2:1379"), true);
    private static final Bytes KEEP_ALIVE = Channel.PEER.frame(Bytes.EMPTY);

    private final BlockingQueue<String> warnings = new LinkedBlockingQueue<>();

    private static void sendKeepAlives(LiveAnalysis live, int count) {
        live.streams().opened(CONNECTION, WallClock.now());
        IntStream.range(0, count)
                .forEach(i -> live.streams().bytes(CONNECTION, Side.INITIATOR, KEEP_ALIVE, WallClock.now()));
        live.streams().ended(CONNECTION, WallClock.now());
    }

    @Test
    void anAnalysisThatFallsBehindSaysSoAndMarksAGapAndTheRecordingStaysWhole() throws Exception {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        CompletableFuture<Boolean> stuck = new CompletableFuture<>();
        CompletableFuture<Boolean> released = new CompletableFuture<>();
        Runnable stall = () -> {
            stuck.complete(true);
            released.join();
        };
        Recording recording = new Recording("file", file, PacketEncoder.LINK_TYPE, warnings::add);
        LiveAnalysis live = new LiveAnalysis(
                new Analysis(PROTOCOLS, AnalysisListener.SILENT), stall, recording, warnings::add, 100_000);
        stuck.join();

        sendKeepAlives(live, 2000);

        assertThat(warnings.take()).startsWith("the analysis has fallen behind");
        released.complete(true);
        Summary seen = live.finish().orElseThrow();
        assertThat(seen.messages()).isBetween(1L, 1999L);
        assertThat(seen.findings()).extracting(group -> group.first().code()).containsExactly("capture-gap");
        Summary recorded = Input.open(new ByteArrayInputStream(file.toByteArray()))
                .readInto(new Analysis(PROTOCOLS, AnalysisListener.SILENT));
        assertThat(recorded.messages()).isEqualTo(2000);
        assertThat(recorded.findings()).isEmpty();
    }

    @Test
    void aFullQueueTakesNothingUntilItIsHalfEmpty() {
        assertThat(messagesAfterOverflow(3)).isEqualTo(messagesAfterOverflow(0)).isBetween(10L, 99L);
    }

    /** Overfills a queue, lets its worker handle a tenth, offers more, and counts the messages that get through. */
    private long messagesAfterOverflow(int lateCount) {
        Analysis analysis = new Analysis(PROTOCOLS, AnalysisListener.SILENT);
        EventQueue queue = new EventQueue("analysis", 10_000, analysis.streams(), warnings::add);
        IntConsumer send = any -> queue.bytes(CONNECTION, Side.INITIATOR, KEEP_ALIVE, WallClock.now());
        CompletableFuture<Boolean> stuck = new CompletableFuture<>();
        CompletableFuture<Boolean> released = new CompletableFuture<>();
        queue.opened(CONNECTION, WallClock.now());
        IntStream.range(0, 5).forEach(send);
        queue.offer(() -> {
            stuck.complete(true);
            released.join();
        });
        IntStream.range(5, 100).forEach(send);
        queue.start((isEmpty, nanos) -> {});
        stuck.join();
        IntStream.range(0, lateCount).forEach(send);
        queue.ended(CONNECTION, WallClock.now());
        released.complete(true);
        queue.close();
        return analysis.finish(analysis.traffic(0)).messages();
    }

    @Test
    void aFullDiskIsReportedOnceAndTheAnalysisGoesOn() throws IOException {
        OutputStream full = new OutputStream() {
            @Override
            public void write(int b) throws IOException {
                throw new IOException("No space left on device");
            }
        };
        Recording recording = new Recording("game.pcapng", full, PacketEncoder.LINK_TYPE, warnings::add);
        LiveAnalysis live =
                new LiveAnalysis(new Analysis(PROTOCOLS, AnalysisListener.SILENT), () -> {}, recording, warnings::add);

        sendKeepAlives(live, 100);

        assertThat(live.finish().orElseThrow().messages()).isEqualTo(100);
        assertThat(warnings).singleElement().asString().startsWith("cannot write game.pcapng: No space left on device");
    }
}
