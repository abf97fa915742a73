package dgmtap.analysis;

import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.stream.Moment;

/** Receives the results of a run, in order, on the thread that feeds the analysis. */
public interface AnalysisListener {
    /** Ignores all results, for a run that only needs the summary. */
    AnalysisListener SILENT = new AnalysisListener() {};

    /** Receives the moment of the first packet, before any result. A source without packets gives its first event. */
    default void started(Moment first) {}

    /** Receives the number of the TCP connection that a packet belongs to, as soon as the packet is read. */
    default void segment(Moment packet, long connection) {}

    /** Receives a packet that held an IP fragment, once the packet {@code last} has completed it. */
    default void fragment(Moment packet, Moment last) {}

    /** Receives a message, together with the findings that it carries. */
    default void message(Message message) {}

    /** Receives a finding that is not among the findings of a message. */
    default void finding(Finding finding) {}

    /** Receives an event of a recognised connection that is not a frame, such as a gap or a close. */
    default void event(String protocol, FrameEvent event) {}

    /** Whether this listener reads {@link Message#insights}. If not, protocols may leave out the costly ones. */
    default boolean wantsInsights() {
        return false;
    }
}
