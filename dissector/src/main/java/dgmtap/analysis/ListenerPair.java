package dgmtap.analysis;

import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.stream.Moment;

/** Passes everything to one listener, and then to another. */
public record ListenerPair(AnalysisListener first, AnalysisListener second) implements AnalysisListener {
    @Override
    public void started(Moment moment) {
        first.started(moment);
        second.started(moment);
    }

    @Override
    public void segment(Moment packet, long connection) {
        first.segment(packet, connection);
        second.segment(packet, connection);
    }

    @Override
    public void fragment(Moment packet, Moment last) {
        first.fragment(packet, last);
        second.fragment(packet, last);
    }

    @Override
    public void message(Message message) {
        first.message(message);
        second.message(message);
    }

    @Override
    public void finding(Finding finding) {
        first.finding(finding);
        second.finding(finding);
    }

    @Override
    public void event(String protocol, FrameEvent event) {
        first.event(protocol, event);
        second.event(protocol, event);
    }

    @Override
    public boolean wantsInsights() {
        return first.wantsInsights() || second.wantsInsights();
    }
}
