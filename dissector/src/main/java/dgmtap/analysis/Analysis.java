package dgmtap.analysis;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.Bytes;
import dgmtap.census.NothingChecked;
import dgmtap.census.Suggestions;
import dgmtap.census.UndecodedPort;
import dgmtap.cited.CitedMessages;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.GameResult;
import dgmtap.protocol.Inspector;
import dgmtap.protocol.Judgement;
import dgmtap.protocol.Message;
import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Report;
import dgmtap.recognition.Ports;
import dgmtap.recognition.StreamFramer;
import dgmtap.status.ConnectionStatus;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.StreamListener;
import dgmtap.text.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One run of the pipeline over one source of traffic. Send it events through {@link #streams} or {@link #inspect}, then
 * call {@link #finish}. It is not thread-safe: the listener is called on the thread that feeds it.
 */
public final class Analysis {
    private static final int MAX_RECENT_CONNECTIONS = 8192;

    private final List<Protocol> protocols;
    private final Map<Protocol, Inspector> inspectors = new LinkedHashMap<>();
    private final Networks networks = new Networks(inspectors);
    private final SummaryBuilder summaryBuilder = new SummaryBuilder(this::cite);
    private final AnalysisListener listener;
    private final StreamFramer framer;
    private final JudgementQueue judgements;
    private final ProxyAlterations alterations = new ProxyAlterations();
    private final FaultExcuses excuses;
    private final TimeDoubts doubts;
    private final Map<Port, Protocol> protocolsByPort;
    /** By their numbers. A connection stays after its end, since findings about it may still come. */
    private final LruMap<Long, Connection> recentConnections =
            new LruMap<>(LruMap.Order.ACCESS, MAX_RECENT_CONNECTIONS);

    private LongConsumer idleSource = nanos -> {};
    private final Report report = new Report() {
        @Override
        public void message(Message judged) {
            Message message = doubts.review(alterations.annotate(judged));
            summaryBuilder.message(message);
            if (cited != null) {
                cited.add(message);
            }
            listener.message(message);
        }

        @Override
        public void finding(Finding judged) {
            Finding finding = doubts.review(judged);
            summaryBuilder.finding(finding);
            Long number = finding.place().connection();
            listener.finding(number == null ? finding : finding.on(recentConnections.get(number)));
        }

        @Override
        public void game(GameResult game) {
            summaryBuilder.game(game);
        }

        @Override
        public boolean wantsInsights() {
            return listener.wantsInsights();
        }
    };
    private Suggestions suggestions = Suggestions.NONE;
    private @Nullable CitedMessages cited;
    private @Nullable SourceHistory history;
    private @Nullable Connection latestConnection;
    private boolean hasStarted;

    /** Creates a run that recognises connections by their content, and by the ports that the protocols state. */
    public Analysis(List<Protocol> protocols, AnalysisListener listener) {
        this(protocols, Map.of(), listener);
    }

    /**
     * Creates a run in which traffic on the ports in {@code protocolsByPort} has that protocol, whatever its content.
     */
    public Analysis(List<Protocol> protocols, Map<Port, Protocol> protocolsByPort, AnalysisListener listener) {
        this.protocols = List.copyOf(protocols);
        this.listener = listener;
        this.excuses = new FaultExcuses(protocols);
        this.doubts = new TimeDoubts(excuses::canBeExcused);
        this.protocolsByPort = Map.copyOf(protocolsByPort);
        this.framer = new StreamFramer(
                this.protocols,
                Ports.of(protocols, protocolsByPort),
                inspectors,
                this::inspect,
                finding -> enqueue(finding.place().moment(), results -> results.finding(finding)),
                this::advanceInspectors);
        this.judgements = new JudgementQueue(report);
    }

    /** Returns the listener to which a source sends its stream events. */
    public StreamListener streams() {
        return history == null ? framer : new HistoryWriter(framer, history);
    }

    /** Adds all input to a history as well. Call it before {@link #streams}. */
    public void keepInputIn(SourceHistory kept) {
        history = kept;
    }

    private void toHistory(Consumer<SourceHistory> input) {
        if (history != null) {
            input.accept(history);
        }
    }

    /** Connections to this TCP port that no other protocol recognises will have this one. */
    public void setFallback(int serverPort, Protocol protocol) {
        framer.setFallback(serverPort, protocol);
    }

    /** Sets what gives the options that would decode a port's traffic, which the report then names. */
    public void suggestOptions(Function<UndecodedPort, Optional<String>> options) {
        suggestions = new Suggestions(options);
    }

    /** Collects the messages that the summary's findings point at. Call it before the first event. */
    public CitedMessages keepCitedMessages() {
        cited = new CitedMessages(protocols);
        return cited;
    }

    private void cite(Finding finding) {
        if (cited != null) {
            cited.cite(finding);
        }
    }

    public List<Protocol> protocols() {
        return protocols;
    }

    AnalysisListener listener() {
        return listener;
    }

    /** Takes the moment of a packet. The listener is told of the first one only. */
    void start(Moment moment) {
        if (!hasStarted) {
            hasStarted = true;
            listener.started(moment);
            toHistory(kept -> kept.start(moment));
        }
    }

    /** Takes an event that is already framed, such as one from a trace. */
    public void inspect(Protocol protocol, FrameEvent event) {
        start(event.moment());
        if (!event.connection().equals(latestConnection)) {
            latestConnection = event.connection();
            recentConnections.put(latestConnection.number(), latestConnection);
        }
        Judgement judgement = event.kind() == FrameEvent.Kind.ALTERED
                ? Judgement.settled(results -> {})
                : networks.inspectorOf(protocol, event).inspect(event);
        if (event.kind() != FrameEvent.Kind.FRAME) {
            enqueue(event.moment(), Judgement.settled(results -> reportEvent(protocol, event)));
        } else {
            framer.census().decoded(event);
        }
        judgements.add(
                excuses.review(event, judgement), event.moment(), event.bytes().size());
    }

    private void advanceInspectors(Moment now) {
        for (Inspector inspector : networks.allInspectors()) {
            Judgement judgement = inspector.advance(now);
            if (!judgement.equals(Judgement.NOTHING)) {
                enqueue(now, Judgement.settled(results -> judgement.conclude(excuses.reviewing(results))));
            }
        }
    }

    /** Takes the moment of a capture's last packet, up to which a missing reply over UDP would have been seen. */
    void captureEnded(Moment last) {
        framer.advanceTo(last);
        toHistory(kept -> kept.add(Bytes.EMPTY, replay -> replay.analysis.captureEnded(last)));
    }

    /** Queues a judgement that belongs to no event, so that its results follow all earlier ones. */
    public void enqueue(Moment moment, Judgement judgement) {
        judgements.add(judgement, moment, 0);
    }

    /** Advances the clock to {@code nanos} since 1970, and delivers all results that are not waiting for evidence. */
    public void catchUp(long nanos) {
        framer.catchUp(nanos);
        judgements.catchUp(nanos);
        toHistory(kept -> kept.pass(other -> other.catchUp(nanos)));
    }

    /**
     * Delivers the results that have waited long enough while the source, a pipe, was idle for a further {@code nanos}.
     * Unlike {@link #catchUp}, it does not assume that the traffic is happening now.
     */
    public void idle(long nanos) {
        idleSource.accept(nanos);
        judgements.idle(nanos);
        toHistory(kept -> kept.pass(other -> other.idle(nanos)));
    }

    /** Sets the stage before this one that also holds events back, and must hear of {@link #idle} first. */
    void whenIdle(LongConsumer source) {
        idleSource = source;
    }

    /** Stops waiting for the bytes that follow doubtful frames. */
    void settleFrames() {
        framer.settle();
    }

    /** Returns a connection's status after all events so far. Empty if its protocol keeps none, or does not know it. */
    public Optional<ConnectionStatus> statusOf(Protocol protocol, Connection connection) {
        return inspectors.get(protocol) instanceof ConnectionStatus.Source source
                ? Optional.ofNullable(source.statusOf(connection))
                : Optional.empty();
    }

    /** Returns the totals of what has passed through {@link #streams}, with the source's own count of packets. */
    public Summary.Traffic traffic(long packetCount) {
        return new Summary.Traffic(packetCount, framer.connectionCount(), framer.byteCount());
    }

    /** Returns a new run with the same protocols and ports, whose only result is its summary. */
    public Analysis silentCopy() {
        return new Analysis(protocols, protocolsByPort, AnalysisListener.SILENT);
    }

    /** Returns a {@link #silentCopy} that takes this run's place, and so collects the cited messages anew. */
    public Analysis replacement() {
        Analysis copy = silentCopy();
        if (cited != null) {
            cited.clear();
            copy.cited = cited;
        }
        return copy;
    }

    /** Whether the summary is the only result, so that another run could still take this one's place. */
    public boolean isSilent() {
        return listener.equals(AnalysisListener.SILENT);
    }

    /** Reports a finding about the capture at once, ahead of the results that still wait. */
    public void reportNow(Finding finding) {
        report.finding(finding);
    }

    /** Concludes all waiting judgements and forgets what the protocols know. All connections must have ended. */
    public void startAfresh() {
        conclude();
        networks.forgetInspectors();
        toHistory(kept -> kept.add(Bytes.EMPTY, replay -> replay.analysis.startAfresh()));
    }

    private void conclude() {
        framer.settle();
        judgements.finish();
        networks.allInspectors().forEach(inspector -> inspector.finish(excuses.reviewing(report)));
    }

    /** Concludes all waiting judgements, and returns the summary. No events may follow. */
    public Summary finish(Summary.Traffic traffic) {
        toHistory(kept -> kept.end(traffic));
        conclude();
        if (summaryBuilder.needsNothingChecked()) {
            report.finding(
                    NothingChecked.finding(traffic.packets(), traffic.tcpConnections(), undecodedPorts(), suggestions));
        } else {
            suggestions.notes(undecodedPorts()).forEach(report::finding);
        }
        return summaryBuilder.summary(traffic);
    }

    /** Returns the server ports of which nothing has been decoded so far, the busiest first. */
    public List<UndecodedPort> undecodedPorts() {
        return framer.census().undecodedPorts();
    }

    private void reportEvent(Protocol protocol, FrameEvent event) {
        listener.event(protocol.names().get(0), event);
        if (event.kind() == FrameEvent.Kind.ALTERED) {
            alterations.add(event, report);
        } else if (event.kind() == FrameEvent.Kind.ENDED) {
            summaryBuilder.ended(event.connection());
            alterations.forget(event.connection());
        } else if (event.kind() == FrameEvent.Kind.GAP && event.number() > 0) {
            String message = "the capture lacks " + Words.count(event.number(), "byte") + " that " + event.source()
                    + " sent to " + event.destination();
            report.finding(Finding.of(CommonRules.CAPTURE_GAP, event.place(), null, message));
        }
    }
}
