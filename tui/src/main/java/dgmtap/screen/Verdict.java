package dgmtap.screen;

import dgmtap.finding.Finding;
import dgmtap.finding.Severity;
import dgmtap.journal.Entry;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.terminal.Look;
import java.util.Comparator;
import java.util.Optional;

/** The worst that can be said of an entry, in a word, so that it does not rely on colour. */
record Verdict(String word, Look look) {
    static final int COLUMNS = 6;

    static Verdict of(Severity severity) {
        return switch (severity) {
            case ERROR -> new Verdict("ERROR", Look.BAD);
            case WARNING -> new Verdict("warn", Look.WARNING);
            case NOTE -> new Verdict("note", Look.ACCENT);
        };
    }

    static Verdict of(Entry entry) {
        Optional<Severity> worst =
                entry.findings().stream().map(Finding::severity).min(Comparator.naturalOrder());
        SignatureVerdict signature =
                entry instanceof Entry.Said said ? said.message().signature() : null;
        if (signature == SignatureVerdict.INVALID && !worst.equals(Optional.of(Severity.ERROR))) {
            return new Verdict("badsig", Look.BAD);
        } else if (worst.isPresent()) {
            return of(worst.get());
        } else if (signature == SignatureVerdict.VALID) {
            return new Verdict("sig ok", Look.GOOD);
        }
        return new Verdict(signature == null ? "" : "sig ?", Look.FAINT);
    }
}
