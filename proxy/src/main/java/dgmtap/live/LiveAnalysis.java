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
 * Records stream events and then analyses them, each on its own thread. If the analysis falls behind, the recording is
 * still complete.
 *
 * <pre>
 * source --&gt; recording queue --&gt; Recorder --&gt; analysis queue --&gt; Analysis
 * </pre>
 */
public final class LiveAnalysis implements LiveFeed {
    private static final long MAX_UNRECORDED_BYTES =
            Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 8);
    /** This limit is the larger one, because under full load the analysis lags until its code has been compiled. */
    private static final long MAX_UNANALYSED_BYTES =
            Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 4);

    private final Analysis analysis;
    private final Recording recording;
    private final Recorder recorder;
    private final EventQueue recordingQueue;
    private final EventQueue analysisQueue;

    /**
     * Starts both threads.
     *
     * @param flush called on the analysis's thread many times a second, so that the caller can flush printed results
     * @param warnings takes messages for the user, on any thread
     */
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
        this.analysisQueue = new EventQueue("analysis", maxUnanalysedBytes, analysis.streams(), warnings);
        this.recorder = new Recorder(recording, analysisQueue);
        this.recordingQueue = new EventQueue("recording", MAX_UNRECORDED_BYTES, recorder, warnings);
        analysisQueue.start((isEmpty, nanos) -> flush.run());
        recordingQueue.start((isEmpty, nanos) -> {
            recording.flush();
            if (isEmpty) {
                // Advance the analysis's clock through its queue, so that it times nothing out that is still queued.
                analysisQueue.offer(() -> analysis.catchUp(nanos));
            }
        });
    }

    @Override
    public StreamListener streams() {
        return recordingQueue;
    }

    @Override
    public void queryStatus(Protocol protocol, Connection connection, Consumer<Optional<ConnectionStatus>> receiver) {
        recordingQueue.offerUrgently(
                () -> analysisQueue.offerUrgently(() -> receiver.accept(analysis.statusOf(protocol, connection))));
    }

    /**
     * Waits for both queues to empty, and closes the recording. Call it once the source has stopped.
     *
     * @return the summary, or empty if the analysis died of an internal error
     */
    public Optional<Summary> finish() {
        recordingQueue.close();
        recording.close();
        return analysisQueue.close()
                ? Optional.of(analysis.finish(analysis.traffic(recorder.packetCount())))
                : Optional.empty();
    }
}
