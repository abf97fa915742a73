package dgmtap.live;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.Summary;
import dgmtap.protocol.Protocol;
import dgmtap.status.ConnectionStatus;
import dgmtap.stream.Connection;
import dgmtap.stream.StreamListener;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Records and analyses stream events, each on a thread of its own, so that an analysis that falls behind costs the
 * recording nothing.
 */
public final class LiveAnalysis implements LiveFeed {
    private static final long MAX_UNRECORDED_BYTES =
            Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 8);
    /** Under full load, the analysis lags until its code has been compiled. */
    private static final long MAX_UNANALYSED_BYTES =
            Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 4);

    private final Analysis analysis;
    private final Recording recording;
    private final Recorder recorder;
    private final Backlog unrecorded;
    private final Backlog unanalysed;

    /** {@code flush} is called on the analysis's thread, many times a second, when results may have been given out. */
    public LiveAnalysis(Analysis analysis, Runnable flush, Recording recording, Consumer<String> warnings) {
        this(analysis, flush, recording, warnings, MAX_UNANALYSED_BYTES);
    }

    LiveAnalysis(
            Analysis analysis,
            Runnable flush,
            Recording recording,
            Consumer<String> warnings,
            long maxUnanalysedBytes) {
        this.analysis = analysis;
        this.recording = recording;
        this.unanalysed = new Backlog("analysis", maxUnanalysedBytes, analysis.streams(), warnings);
        this.recorder = new Recorder(recording, unanalysed);
        this.unrecorded = new Backlog("recording", MAX_UNRECORDED_BYTES, recorder, warnings);
        unanalysed.start((isEmpty, nanos) -> flush.run());
        unrecorded.start((isEmpty, nanos) -> {
            recording.flush();
            if (isEmpty) {
                // In turn, so that time does not run ahead of the evidence that still waits.
                unanalysed.offer(() -> analysis.catchUp(nanos));
            }
        });
    }

    @Override
    public StreamListener streams() {
        return unrecorded;
    }

    @Override
    public void queryStatus(Protocol protocol, Connection connection, Consumer<Optional<ConnectionStatus>> receiver) {
        unrecorded.offerUrgently(
                () -> unanalysed.offerUrgently(() -> receiver.accept(analysis.statusOf(protocol, connection))));
    }

    /** Once the source has stopped. Empty if the analysis died. */
    public Optional<Summary> finish() {
        unrecorded.close();
        recording.close();
        return unanalysed.close()
                ? Optional.of(analysis.finish(analysis.traffic(recorder.packetCount())))
                : Optional.empty();
    }
}
