package dgmtap.analysis;

import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;

/** Takes the results of a run, in order, on the thread that feeds it. */
public interface AnalysisListener {
    AnalysisListener SILENT = new AnalysisListener() {};

    default void message(Message message) {}

    /** A finding that no message carries. */
    default void finding(Finding finding) {}

    /** Something other than a frame happened on a recognised connection. */
    default void event(String protocol, FrameEvent event) {}

    default boolean wantsInsights() {
        return false;
    }
}
