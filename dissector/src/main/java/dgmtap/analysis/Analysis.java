package dgmtap.analysis;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.GameResult;
import dgmtap.protocol.Inspector;
import dgmtap.protocol.Judgement;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Report;
import dgmtap.status.ConnectionStatus;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.StreamListener;
import dgmtap.text.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One run over one source of traffic. It is not thread-safe: one thread feeds it and gets its results. */
public final class Analysis {
    private final List<Protocol> protocols;
    private final Map<Protocol, Inspector> inspectors = new LinkedHashMap<>();
    private final SummaryBuilder tally = new SummaryBuilder();
    private final AnalysisListener listener;
    private final Framer framer;
    private final Docket docket;
    private final Alterations alterations;
    private final Report report = new Report() {
        @Override
        public void message(Message judged) {
            Message message = alterations.review(judged);
            tally.message(message);
            listener.message(message);
        }

        @Override
        public void finding(Finding found) {
            Finding finding = alterations.review(found);
            tally.finding(finding);
            listener.finding(finding);
        }

        @Override
        public void game(GameResult game) {
            tally.game(game);
        }

        @Override
        public boolean wantsInsights() {
            return listener.wantsInsights();
        }
    };

    public Analysis(List<Protocol> protocols, AnalysisListener listener) {
        this(protocols, Map.of(), listener);
    }

    /** Traffic to or from one of these ports is of its protocol, whatever it looks like. */
    public Analysis(List<Protocol> protocols, Map<Integer, Protocol> protocolsByPort, AnalysisListener listener) {
        this.protocols = List.copyOf(protocols);
        this.listener = listener;
        this.alterations = new Alterations(protocols);
        this.framer = new Framer(
                this.protocols,
                protocolsByPort,
                inspectors,
                this::inspect,
                finding -> inTurn(finding.place().moment(), turn -> turn.finding(finding)));
        this.docket = new Docket(report);
    }

    /** Where a source sends its events. */
    public StreamListener streams() {
        return framer;
    }

    public List<Protocol> protocols() {
        return protocols;
    }

    /** Takes an event that is framed already, as those of a trace are. */
    public void inspect(Protocol protocol, FrameEvent event) {
        Judgement judgement = event.kind() == FrameEvent.Kind.ALTERED
                ? Judgement.NOTHING
                : inspectors.computeIfAbsent(protocol, Protocol::newInspector).inspect(event);
        if (event.kind() != FrameEvent.Kind.FRAME) {
            inTurn(event.moment(), turn -> announce(protocol, event));
        }
        docket.add(judgement, event.moment(), event.bytes().size());
    }

    /** Reports something that needs no judging, after all that came before it. */
    public void inTurn(Moment moment, Judgement judgement) {
        docket.add(judgement, moment, 0);
    }

    /** Tells the run the time, and has it give out every result that waits for nothing. */
    public void catchUp(long nanos) {
        docket.catchUp(nanos);
    }

    /** How a connection stands after all events so far. Empty if its protocol does not say, or does not know it. */
    public Optional<ConnectionStatus> statusOf(Protocol protocol, Connection connection) {
        return inspectors.get(protocol) instanceof ConnectionStatus.Source source
                ? Optional.ofNullable(source.statusOf(connection))
                : Optional.empty();
    }

    /** What has gone through {@link #streams}. */
    public Summary.Traffic traffic(long packetCount) {
        return new Summary.Traffic(packetCount, framer.connectionCount(), framer.byteCount());
    }

    public Summary finish(Summary.Traffic traffic) {
        docket.finish();
        inspectors.values().forEach(inspector -> inspector.finish(report));
        return tally.summary(traffic);
    }

    private void announce(Protocol protocol, FrameEvent event) {
        listener.event(protocol.names().get(0), event);
        if (event.kind() == FrameEvent.Kind.ALTERED) {
            alterations.take(event, report);
        } else if (event.kind() == FrameEvent.Kind.ENDED) {
            tally.ended(event.connection());
            alterations.forget(event.connection());
        } else if (event.kind() == FrameEvent.Kind.GAP) {
            String message = "the capture lacks " + Words.count(event.number(), "byte") + " that " + event.source()
                    + " sent to " + event.destination();
            report.finding(Finding.of(CommonRules.CAPTURE_GAP, event.place(), null, message));
        }
    }
}
