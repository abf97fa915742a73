package dgmtap.cli.reload;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.SourceHistory;
import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
import dgmtap.cli.protocols.Plugins;
import dgmtap.cli.testing.Lockers;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StreamDecodingTest {
    private static final Connection CONNECTION =
            new Connection(0, Endpoint.parse("127.0.0.1:40000"), Endpoint.parse("127.0.0.1:7450"), true);

    @TempDir
    Path folder;

    private Analysis source;
    private long packet;

    private List<Protocol> lockers(int doorCount) throws IOException {
        String text = Lockers.description().replace("max: 40", "max: " + doorCount);
        return List.of(Plugins.loadDescription(Files.writeString(folder.resolve("lockers.ksy"), text)));
    }

    private Moment next() {
        return new Moment(++packet * 1000, packet);
    }

    private void send(Side sender, Bytes bytes) {
        source.streams().bytes(CONNECTION, sender, bytes, next());
    }

    private void exchange(int count) {
        for (int ticket = 0; ticket < count; ticket++) {
            send(Side.INITIATOR, Lockers.put(ticket, "hat"));
            send(Side.ACCEPTOR, Lockers.stored(ticket, 41));
        }
    }

    private Summary end() {
        source.streams().ended(CONNECTION, next());
        return source.finish(source.traffic(packet));
    }

    @Test
    void aReloadInMidFrameDecodesPastAndFutureTrafficByTheNewDescription() throws IOException {
        StreamDecoding decoding = new StreamDecoding(lockers(40), 1 << 20, notice -> {});
        source = new Analysis(lockers(40), decoding);
        decoding.keepInputOf(source);
        source.streams().opened(CONNECTION, next());
        exchange(2);
        send(Side.INITIATOR, Lockers.put(7, "coat").first(5));

        List<Protocol> changed = lockers(50);
        decoding.decodeAgain(changed, listener -> new Analysis(changed, listener));
        send(Side.INITIATOR, Lockers.put(7, "coat").from(5));
        send(Side.ACCEPTOR, Lockers.stored(7, 41));
        Summary byOld = end();
        Summary byNew = decoding.finish(byOld);

        assertThat(byOld.findings()).isNotEmpty();
        assertThat(byNew.findings()).isEmpty();
        assertThat(byNew.messages()).isEqualTo(6);
        assertThat(decoding.journal().summary()).isEqualTo(byNew);
    }

    @Test
    void aFullHistoryStartsLateBlamesNobodyAndLosesNothingThatFollows() throws IOException {
        SourceHistory history = new SourceHistory(2000);
        source = new Analysis(lockers(50), AnalysisListener.SILENT);
        source.keepInputIn(history);
        source.streams().opened(CONNECTION, next());
        exchange(100);

        SourceHistory.Replay replay = history.replayInto(source.silentCopy());
        CompletableFuture<Optional<Summary>> replayed = Daemons.supply("replay", replay::run);
        exchange(500);
        end();

        Summary summary = replayed.join().orElseThrow();
        assertThat(replay.isWhole()).isFalse();
        assertThat(summary.messages()).isBetween(1000L, 1010L);
        assertThat(summary.findings()).allMatch(group -> group.first().culprit() == null);
    }

    @Test
    void aLaterReplayStopsTheOneBefore() throws IOException {
        SourceHistory history = new SourceHistory(2000);
        source = new Analysis(lockers(50), AnalysisListener.SILENT);
        SourceHistory.Replay earlier = history.replayInto(source.silentCopy());
        history.replayInto(source.silentCopy());

        assertThat(earlier.run()).isEmpty();
    }
}
