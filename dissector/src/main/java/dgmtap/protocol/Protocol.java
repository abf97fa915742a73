package dgmtap.protocol;

import dgmtap.finding.Rule;
import java.util.List;

/** One game protocol: how to recognise it, frame it, decode it and check it. */
public interface Protocol {
    /** The values of {@link Message#protocol} that it gives. The first stands for the protocol as a whole. */
    List<String> names();

    Framing framing();

    /** The state of one run of analysis. */
    Inspector newInspector();

    /** Decodes a frame again, with no context but the labels that its message was given. */
    Content describe(String name, String revision, FrameEvent frame);

    Vocabulary vocabulary();

    /** The finding codes that it adds to the common ones. */
    List<Rule> rules();

    /** Those that a sender breaks by its own bytes alone, whatever it may have been told. */
    default List<Rule> selfEvidentRules() {
        return List.of();
    }
}
