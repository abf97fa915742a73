package dgmtap.cli.listing;

import dgmtap.analysis.AnalysisListener;
import dgmtap.cli.console.Printer;
import dgmtap.finding.Finding;
import dgmtap.protocol.Message;

/** Flushes the output after each result. */
record Flusher(Printer out) implements AnalysisListener {
    @Override
    public void message(Message message) {
        out.flush();
    }

    @Override
    public void finding(Finding finding) {
        out.flush();
    }
}
