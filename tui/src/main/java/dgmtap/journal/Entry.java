package dgmtap.journal;

import dgmtap.analysis.AnalysisListener;
import dgmtap.filter.Filter;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import java.util.List;

/** One result of an analysis: a message, a finding or a connection's event. */
public sealed interface Entry {
    Place place();

    List<Finding> findings();

    /** Whether the list of messages shows this entry under the filter. */
    boolean passes(Filter filter);

    /** Passes this result to a listener, as the analysis did. */
    void replay(AnalysisListener listener);

    /** A message, with the findings that are attached to it. */
    record MessageEntry(Message message) implements Entry {
        @Override
        public Place place() {
            return message.frame().place();
        }

        @Override
        public List<Finding> findings() {
            return message.findings();
        }

        @Override
        public boolean passes(Filter filter) {
            return filter.matches(message);
        }

        @Override
        public void replay(AnalysisListener listener) {
            listener.message(message);
        }
    }

    /** A finding that is not attached to a message. */
    record FindingEntry(Finding finding) implements Entry {
        @Override
        public Place place() {
            return finding.place();
        }

        @Override
        public List<Finding> findings() {
            return List.of(finding);
        }

        @Override
        public boolean passes(Filter filter) {
            return filter.matches(finding);
        }

        @Override
        public void replay(AnalysisListener listener) {
            listener.finding(finding);
        }
    }

    /**
     * An event other than a message, such as the opening of a connection.
     *
     * @param closesConnection whether it is the connection's first close or reset. Only those are shown; the other
     *     events are stored for export
     */
    record EventEntry(String protocol, FrameEvent event, boolean closesConnection) implements Entry {
        @Override
        public Place place() {
            return event.place();
        }

        @Override
        public List<Finding> findings() {
            return List.of();
        }

        @Override
        public boolean passes(Filter filter) {
            return closesConnection && filter.matches(place());
        }

        @Override
        public void replay(AnalysisListener listener) {
            listener.event(protocol, event);
        }
    }
}
