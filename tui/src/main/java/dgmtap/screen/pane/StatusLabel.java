package dgmtap.screen.pane;

import dgmtap.finding.Finding;
import dgmtap.finding.Severity;
import dgmtap.journal.Entry;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.terminal.Look;
import java.util.Comparator;
import java.util.Optional;

/** The worst that can be said of an entry, in a word, so that it does not rely on colour. */
public record StatusLabel(String word, Look look) {
    public static final int COLUMNS = 6;

    public static StatusLabel of(Severity severity) {
        return switch (severity) {
            case ERROR -> new StatusLabel("ERROR", Look.BAD);
            case WARNING -> new StatusLabel("warn", Look.WARNING);
            case NOTE -> new StatusLabel("note", Look.ACCENT);
        };
    }

    public static StatusLabel of(Entry entry) {
        Optional<Severity> worst =
                entry.findings().stream().map(Finding::severity).min(Comparator.naturalOrder());
        SignatureVerdict signature =
                entry instanceof Entry.Said said ? said.message().signature() : null;
        if (signature == SignatureVerdict.INVALID && !worst.equals(Optional.of(Severity.ERROR))) {
            return new StatusLabel("badsig", Look.BAD);
        } else if (worst.isPresent()) {
            return of(worst.get());
        } else if (signature == SignatureVerdict.VALID) {
            return new StatusLabel("sig ok", Look.GOOD);
        }
        return new StatusLabel(signature == null ? "" : "sig ?", Look.FAINT);
    }
}
