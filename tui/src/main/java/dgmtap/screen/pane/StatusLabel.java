package dgmtap.screen.pane;

import dgmtap.finding.Finding;
import dgmtap.finding.Severity;
import dgmtap.journal.Entry;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.terminal.CellStyle;
import java.util.Comparator;
import java.util.Optional;

/** A short word for an entry's worst finding or for the state of its signature. It is readable without colour. */
public record StatusLabel(String word, CellStyle style) {
    /** The width of the longest word. */
    public static final int COLUMNS = 6;

    public static StatusLabel of(Severity severity) {
        return switch (severity) {
            case ERROR -> new StatusLabel("ERROR", CellStyle.BAD);
            case WARNING -> new StatusLabel("warn", CellStyle.WARNING);
            case NOTE -> new StatusLabel("note", CellStyle.ACCENT);
        };
    }

    public static StatusLabel of(Entry entry) {
        Optional<Severity> worst =
                entry.findings().stream().map(Finding::severity).min(Comparator.naturalOrder());
        SignatureVerdict signature = entry instanceof Entry.MessageEntry messageEntry
                ? messageEntry.message().signature()
                : null;
        if (signature == SignatureVerdict.INVALID && !worst.equals(Optional.of(Severity.ERROR))) {
            return new StatusLabel("badsig", CellStyle.BAD);
        } else if (worst.isPresent()) {
            return of(worst.get());
        } else if (signature == SignatureVerdict.VALID) {
            return new StatusLabel("sig ok", CellStyle.GOOD);
        }
        return new StatusLabel(signature == null ? "" : "sig ?", CellStyle.FAINT);
    }
}
