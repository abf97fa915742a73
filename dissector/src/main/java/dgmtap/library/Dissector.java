package dgmtap.library;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.finding.Finding;
import dgmtap.input.Input;
import dgmtap.protocol.Message;
import dgmtap.registry.BuiltInProtocols;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;

/** Reads DGMT, Dominate and R-Type, and judges them as {@code dgmtap check} does without options. */
public final class Dissector {
    private Dissector() {}

    /**
     * Reads to the end, and hands over results in order, on the calling thread. The stream is left open.
     *
     * @param in a capture or a trace, gzipped or not
     * @param findings takes every finding: those of a message right after it, and those that belong to none
     * @throws IOException if the stream fails, holds something else, or is damaged; the message then says what. The
     *     results from before the damage have been handed over by then. Input that is only cut short throws nothing,
     *     and gets a {@code capture-truncated} finding.
     */
    public static void read(InputStream in, Consumer<Message> messages, Consumer<Finding> findings) throws IOException {
        Input.open(in).readInto(new Analysis(BuiltInProtocols.withDefaults(), new AnalysisListener() {
            @Override
            public void message(Message message) {
                messages.accept(message);
                message.findings().forEach(findings);
            }

            @Override
            public void finding(Finding finding) {
                findings.accept(finding);
            }
        }));
    }
}
