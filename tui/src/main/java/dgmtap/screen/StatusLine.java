package dgmtap.screen;

import dgmtap.analysis.Summary;
import dgmtap.finding.Severity;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.screen.pane.StatusLabel;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.List;

/** Draws the counts of messages, findings, signatures and hashes, abbreviated if the full words do not fit. */
final class StatusLine {
    private StatusLine() {}

    private record Span(CellStyle style, String text) {}

    static void draw(Area row, Summary summary) {
        List<Span> spans = spans(summary, false);
        if (spans.stream().mapToInt(span -> span.text.length()).sum() > row.width()) {
            spans = spans(summary, true);
        }
        spans.forEach(span -> row.add(span.style, span.text));
    }

    /** Findings come before signatures and hashes, so that a narrow screen cuts those off first. */
    private static List<Span> spans(Summary summary, boolean isShort) {
        List<Span> spans = new ArrayList<>();
        spans.add(new Span(CellStyle.STRONG, " " + Words.count(summary.messages(), isShort ? "msg" : "message")));
        spans.add(new Span(CellStyle.FAINT, " │"));
        for (Severity severity : Severity.values()) {
            List<Summary.FindingGroup> groups = summary.findings().stream()
                    .filter(group -> group.first().severity() == severity)
                    .toList();
            // Count as the report does: findings with the same code and topic are one, whoever the culprit is.
            long kinds = groups.stream()
                    .map(group -> List.of(group.first().code(), group.first().topic()))
                    .distinct()
                    .count();
            long times = groups.stream().mapToLong(Summary.FindingGroup::count).sum();
            if (kinds > 0) {
                String text = isShort && severity == Severity.WARNING
                        ? Words.number(kinds) + " warn"
                        : Words.count(kinds, Words.label(severity));
                spans.add(new Span(StatusLabel.of(severity).style(), " " + text));
                spans.add(new Span(
                        CellStyle.FAINT, times > kinds && !isShort ? " (" + Words.count(times, "time") + ")" : ""));
            }
        }
        if (summary.findings().isEmpty()) {
            spans.add(new Span(CellStyle.GOOD, " no findings"));
        }
        HashCounts hashes = summary.hashes();
        addVerdictCounts(
                spans,
                isShort ? "sigs" : "signatures",
                List.of(
                        summary.signatureCount(SignatureVerdict.VALID),
                        summary.signatureCount(SignatureVerdict.INVALID),
                        summary.signatureCount(SignatureVerdict.UNVERIFIABLE)),
                isShort ? List.of("ok", "bad", "?") : List.of("valid", "invalid", "unverifiable"));
        addVerdictCounts(
                spans,
                "hashes",
                List.of(hashes.matched(), hashes.mismatched(), hashes.unverifiable()),
                isShort ? List.of("ok", "bad", "?") : List.of("matched", "mismatched", "unverifiable"));
        return spans;
    }

    /** Adds three counts: good, bad and unverifiable. The last two are left out if 0, and so is all if all are 0. */
    private static void addVerdictCounts(List<Span> spans, String name, List<Long> counts, List<String> words) {
        if (counts.stream().allMatch(count -> count == 0)) {
            return;
        }
        spans.add(new Span(CellStyle.FAINT, " │ " + name));
        List<CellStyle> styles = List.of(CellStyle.PLAIN, CellStyle.BAD, CellStyle.FAINT);
        for (int i = 0; i < counts.size(); i++) {
            if (i == 0 || counts.get(i) > 0) {
                spans.add(new Span(styles.get(i), " " + Words.number(counts.get(i)) + " " + words.get(i)));
            }
        }
    }
}
