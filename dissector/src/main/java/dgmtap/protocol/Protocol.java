package dgmtap.protocol;

import dgmtap.finding.Rule;
import java.util.List;

/**
 * A protocol that dgmtap can read: how to recognise, frame, decode and check it. For a protocol between clients and a
 * server, extend {@link dgmtap.simple.SimpleProtocol} rather than implement this.
 *
 * <p>One instance serves many runs and may be called from several threads, so all state belongs in its
 * {@link Inspector}.
 */
public interface Protocol {
    /**
     * Returns the names that its messages have as {@link Message#protocol}. The first names the protocol as a whole.
     */
    List<String> names();

    /** Returns how to recognise its connections and find the ends of its frames. */
    Framing framing();

    /** Returns a new inspector, which holds the state of one run of the analysis. */
    Inspector newInspector();

    /**
     * Decodes one frame without any state, as when a stored message is shown. It must accept malformed frames.
     *
     * @param name the {@link Message#protocol} that the frame's message was given
     * @param revision the {@link Message#revision} that it was given
     */
    Content describe(String name, String revision, FrameEvent frame);

    /** Returns the names of its fields and values, for filters. */
    Vocabulary vocabulary();

    /** Returns the rules that it adds to {@link dgmtap.finding.CommonRules}. */
    List<Rule> rules();

    /**
     * Returns those of its rules that a sender breaks by its own bytes alone, whatever it has received. Their findings
     * keep their culprit even after the proxy has injected a fault.
     */
    default List<Rule> selfEvidentRules() {
        return List.of();
    }
}
