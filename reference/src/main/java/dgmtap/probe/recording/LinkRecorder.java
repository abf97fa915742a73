package dgmtap.probe.recording;

import static java.util.Objects.requireNonNull;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.PacketFeed;
import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;
import dgmtap.protocol.Protocol;
import dgmtap.reference.host.Host;
import dgmtap.reference.host.LinkHandler;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import dgmtap.tcp.Segmenter;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns what happens on {@link RecordedLink}s into TCP packets. It passes them to the recording and, between
 * {@link #beginAnalysis} and {@link #endAnalysis}, to an analysis. Call its methods on the host's thread.
 */
public final class LinkRecorder {
    private final Host host;
    private final Segmenter segmenter;
    /** The wall-clock time at which the host's clock was zero, in nanoseconds since 1970. */
    private final long epochNanos;

    private @Nullable PacketFeed analysis;
    private long connectionCount;

    /** Makes a recorder that passes every packet to {@code recording}, on the host's thread. */
    public LinkRecorder(Host host, Consumer<Supplier<Packet>> recording) {
        this.host = host;
        this.epochNanos =
                Duration.between(Instant.EPOCH, Instant.now()).minus(host.now()).toNanos();
        this.segmenter = Segmenter.ofPackets(packet -> {
            recording.accept(packet);
            if (analysis != null) {
                analysis.accept(packet.get());
            }
        });
    }

    /**
     * Wraps the handler of a link so that the link is recorded. Any thread may call this.
     *
     * @param ownSide whether the probe opens the connection or accepts it
     * @return the handler to give to the host
     */
    public RecordedLink wrap(LinkHandler handler, Side ownSide) {
        return new RecordedLink(handler, ownSide, segmenter, this::now, () -> connectionCount++);
    }

    /** Analyses all packets from here on as this protocol, as {@code check} would. */
    public void beginAnalysis(Protocol protocol) {
        beginAnalysis(new Analysis(List.of(protocol), AnalysisListener.SILENT));
    }

    /** Passes all packets from here on to an analysis that has not been fed yet. */
    public void beginAnalysis(Analysis fresh) {
        analysis = new PacketFeed(fresh);
    }

    /** Records a UDP datagram. */
    public void datagram(Endpoint source, Endpoint destination, Bytes payload) {
        segmenter.datagram(source, destination, payload, now());
    }

    /** Ends the analysis, which must have been begun, and returns what it found. */
    public Summary endAnalysis() {
        Summary summary = requireNonNull(analysis).finish();
        analysis = null;
        return summary;
    }

    /** Returns the wall-clock time, rounded down to a microsecond. */
    private Moment now() {
        return new Moment((epochNanos + host.now().toNanos()) / 1000 * 1000, 0);
    }
}
