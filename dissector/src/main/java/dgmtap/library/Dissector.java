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

/** Reads DGMT, Dominate and R-Type traffic, and checks it as {@code dgmtap check} does without options. */
public final class Dissector {
    private Dissector() {}

    /**
     * Reads the input to its end, and delivers the results in order on the calling thread. The stream is left open.
     *
     * @param in a capture or a trace, compressed or not
     * @param messages receives every message
     * @param findings receives every finding; those of a message come right after that message
     * @throws IOException if the stream fails, is damaged, or holds something else; the message says which. The results
     *     from before the damage have been delivered by then. Input that is only cut short does not throw, but gets a
     *     {@code capture-truncated} finding.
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
