package dgmtap.cli.html;

import dgmtap.analysis.Summary;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Severity;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The top of the page: who broke the protocol, and what was not checked. Only a whole check can be a pass. */
final class Verdict {
    private static final int MAX_NAMED_CULPRITS = 3;
    /** The findings that mean that some traffic was not checked, and what to say of each. */
    private static final Map<String, String> OMISSIONS = Map.of(
            CommonRules.CAPTURE_GAP.code(), "The capture lacks some of the bytes that were sent.",
            CommonRules.CAPTURE_TRUNCATED.code(), "The capture is cut short.",
            CommonRules.TRACE_PARTIAL.code(), "The trace holds only a part of the traffic.",
            CommonRules.PLUGIN_FAILED.code(), "The code of a protocol failed on some messages.");

    private final Summary summary;
    private final List<String> omissions = new ArrayList<>();
    private final List<String> culprits;

    Verdict(Summary summary, Scope scope) {
        this.summary = summary;
        this.culprits = summary.findings().stream()
                .map(Summary.FindingGroup::first)
                .filter(finding -> finding.severity() == Severity.ERROR)
                .map(Finding::culprit)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        omit(scope.isInterrupted(), "Reading was interrupted, and the rest of the input was not checked.");
        omit(scope.isDamaged(), "The input is damaged, and what follows the damage was not checked.");
        omit(scope.limitsPackets(), "Only the first packets of each file were read (-c).");
        long unverified = summary.signatureCount(SignatureVerdict.UNVERIFIABLE);
        omit(
                unverified > 0,
                Words.count(unverified, "signature") + " went unverified"
                        + (scope.verifies() ? ", for lack of the signer's key." : " (--no-verify)."));
        summary.findings().stream()
                .map(group -> OMISSIONS.get(group.first().code()))
                .filter(Objects::nonNull)
                .distinct()
                .forEach(omissions::add);
    }

    private void omit(boolean isSo, String sentence) {
        if (isSo) {
            omissions.add(sentence);
        }
    }

    void write(Html html) {
        if (summary.hasFinding(Severity.ERROR)) {
            accusation(html.open("section.verdict.error").open("h1"));
        } else if (summary.messages() == 0) {
            html.open("section.verdict.warning").open("h1").text("Nothing was checked");
        } else if (!omissions.isEmpty()) {
            html.open("section.verdict.warning").open("h1").text("The check is incomplete");
        } else if (summary.hasFinding(Severity.WARNING)) {
            html.open("section.verdict.warning").open("h1").text("No errors, but there are warnings");
        } else {
            html.open("section.verdict.pass").open("h1").text("No faults were found");
        }
        List<String> totals = new ArrayList<>();
        for (Severity severity : Severity.values()) {
            long count = summary.findings().stream()
                    .filter(group -> group.first().severity() == severity)
                    .count();
            totals.add(Words.count(count, Words.label(severity)));
        }
        html.close().add("p", String.join(", ", totals) + " in " + Words.count(summary.messages(), "message") + ".");
        omissions.forEach(sentence ->
                html.open("p").add("b", "Incomplete: ").text(sentence).close());
        html.close();
    }

    private void accusation(Html html) {
        if (culprits.isEmpty()) {
            html.text("The traffic has errors, and nobody can be named for them");
            return;
        }
        int named = Math.min(culprits.size(), MAX_NAMED_CULPRITS);
        for (int i = 0; i < named; i++) {
            Names.write(html.text(i == 0 ? "" : i == culprits.size() - 1 ? " and " : ", "), culprits.get(i));
        }
        html.text(culprits.size() > named ? " and " + Words.number(culprits.size() - named) + " more" : "");
        html.text(" broke the protocol");
    }
}
