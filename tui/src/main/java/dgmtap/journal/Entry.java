package dgmtap.journal;

import dgmtap.analysis.AnalysisListener;
import dgmtap.filter.Filter;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import java.util.List;

/** One result of a run. */
public sealed interface Entry {
    Place place();

    List<Finding> findings();

    /** Whether it has a row in a list under this filter. */
    boolean passes(Filter filter);

    void replay(AnalysisListener listener);

    record Said(Message message) implements Entry {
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

    /** A finding that no message carries. */
    record Found(Finding finding) implements Entry {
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

    /** Only the event by which a connection is first hung up is shown. The others are kept for export. */
    record Happened(String protocol, FrameEvent event, boolean hangsUp) implements Entry {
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
            return hangsUp && filter.matches(place());
        }

        @Override
        public void replay(AnalysisListener listener) {
            listener.event(protocol, event);
        }
    }
}
