package dgmtap.screen;

import dgmtap.analysis.Summary;
import dgmtap.finding.Severity;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.screen.pane.StatusLabel;
import dgmtap.terminal.Area;
import dgmtap.terminal.Look;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.List;

/** The counts of a run, in as many words as there is room for. */
final class StatusLine {
    private StatusLine() {}

    private record Piece(Look look, String text) {}

    static void draw(Area row, Summary summary) {
        List<Piece> pieces = pieces(summary, false);
        if (pieces.stream().mapToInt(piece -> piece.text.length()).sum() > row.width()) {
            pieces = pieces(summary, true);
        }
        pieces.forEach(piece -> row.add(piece.look, piece.text));
    }

    /** Findings come early, so that they are the last to be cut. */
    private static List<Piece> pieces(Summary summary, boolean isShort) {
        List<Piece> pieces = new ArrayList<>();
        pieces.add(new Piece(Look.STRONG, " " + Words.count(summary.messages(), isShort ? "msg" : "message")));
        pieces.add(new Piece(Look.FAINT, " │"));
        for (Severity severity : Severity.values()) {
            List<Summary.FindingGroup> groups = summary.findings().stream()
                    .filter(group -> group.first().severity() == severity)
                    .toList();
            // As the report counts them: a mistake is one, however many make it and however often.
            long kinds = groups.stream()
                    .map(group -> List.of(group.first().code(), group.first().topic()))
                    .distinct()
                    .count();
            long times = groups.stream().mapToLong(Summary.FindingGroup::count).sum();
            if (kinds > 0) {
                String text = isShort && severity == Severity.WARNING
                        ? Words.number(kinds) + " warn"
                        : Words.count(kinds, Words.label(severity));
                pieces.add(new Piece(StatusLabel.of(severity).look(), " " + text));
                pieces.add(new Piece(
                        Look.FAINT, times > kinds && !isShort ? " (" + Words.count(times, "time") + ")" : ""));
            }
        }
        if (summary.findings().isEmpty()) {
            pieces.add(new Piece(Look.GOOD, " no findings"));
        }
        HashCounts hashes = summary.hashes();
        verdicts(
                pieces,
                isShort ? "sigs" : "signatures",
                List.of(
                        summary.signatureCount(SignatureVerdict.VALID),
                        summary.signatureCount(SignatureVerdict.INVALID),
                        summary.signatureCount(SignatureVerdict.UNVERIFIABLE)),
                isShort ? List.of("ok", "bad", "?") : List.of("valid", "invalid", "unverifiable"));
        verdicts(
                pieces,
                "hashes",
                List.of(hashes.matched(), hashes.mismatched(), hashes.unverifiable()),
                isShort ? List.of("ok", "bad", "?") : List.of("matched", "mismatched", "unverifiable"));
        return pieces;
    }

    /** Good, bad and unknown ones; of the last two only if there are any. */
    private static void verdicts(List<Piece> pieces, String name, List<Long> counts, List<String> words) {
        if (counts.stream().allMatch(count -> count == 0)) {
            return;
        }
        pieces.add(new Piece(Look.FAINT, " │ " + name));
        List<Look> looks = List.of(Look.PLAIN, Look.BAD, Look.FAINT);
        for (int i = 0; i < counts.size(); i++) {
            if (i == 0 || counts.get(i) > 0) {
                pieces.add(new Piece(looks.get(i), " " + Words.number(counts.get(i)) + " " + words.get(i)));
            }
        }
    }
}
