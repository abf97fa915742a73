package dgmtap.cli.html;

import dgmtap.analysis.Summary;
import dgmtap.bytes.ByteRange;
import dgmtap.cli.explain.SpecificationPrinter;
import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.finding.Rule;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes one finding in full: what happened, the rule and its fix, the messages, and the sequence around them. */
final class FindingSection {
    private static final int MAX_EVIDENCE_PANES = 3;

    private final Map<String, Rule> rules;
    private final Redaction messages;
    private final FileNames files;

    FindingSection(Map<String, Rule> rules, Redaction messages, FileNames files) {
        this.rules = rules;
        this.messages = messages;
        this.files = files;
    }

    void write(Html html, Summary.FindingGroup group, int number) {
        Finding finding = messages.clean(group.first());
        String severity = Words.label(finding.severity());
        html.open("article." + severity, "id", "finding-" + number).open("h3");
        html.add("span.badge", severity).text(" " + number + ". ").add("code", finding.code());
        if (finding.culprit() != null) {
            Names.write(html.text(" by "), finding.culprit());
        }
        html.close().add("p.faint", location(finding, group.count()));
        // Only "the" is safe to capitalise: any other first word may be a name.
        String says = sentence(finding.message(), finding).replaceFirst("^the ", "The ");
        html.add("p.says", says.endsWith("?") ? says : says + ".").open("dl");
        term(html, "Expected", "dd.value", finding.expected(), finding);
        term(html, "Found", "dd.value", finding.found(), finding);
        Rule rule = rules.get(finding.code());
        if (rule != null) {
            html.add("dt", "Rule").add("dd", rule.statement());
            if (!rule.usualFix().isEmpty()) {
                html.add("dt", "Usual fix").add("dd.fix", rule.usualFix());
            }
        }
        if (!finding.section().isEmpty()) {
            html.add("dt", "Source").add("dd", source(finding));
        }
        html.close();
        panes(html, finding);
        new SequenceDiagram(finding, messages, files).write(html);
        html.close();
    }

    /** Names the section, and the document if a message shows which protocol the finding is about. */
    private String source(Finding finding) {
        String section = "Section " + finding.section() + " of ";
        return messages.at(finding.place())
                .or(() -> messages.around(finding.place()).stream().findFirst())
                .flatMap(shown ->
                        SpecificationPrinter.specificationOf(shown.message().protocol()))
                .map(document -> section + document.title() + ". " + document.source())
                .orElse(section + "the protocol's specification.");
    }

    private void term(Html html, String name, String tag, @Nullable String value, Finding finding) {
        if (value != null) {
            html.add("dt", name).add(tag, sentence(value, finding));
        }
    }

    private String sentence(String text, Finding finding) {
        String shortened = files.shorten(text);
        return finding.place().messageIndex() == null ? FileNames.withoutFolders(shortened) : shortened;
    }

    private String location(Finding finding, long count) {
        ByteRange range = finding.range();
        return (count > 1 ? Words.number(count) + " times, first in " : "In ")
                + files.packet(finding.place().moment())
                + (range == null ? "" : (range.byteCount() > 1 ? ", bytes " : ", byte ") + range);
    }

    private void panes(Html html, Finding finding) {
        MessagePane own = messages.at(finding.place())
                .map(shown -> new MessagePane("The message", shown, finding.range()))
                .orElse(null);
        List<MessagePane> evidence = new ArrayList<>();
        List<Evidence> others = new ArrayList<>();
        for (Evidence link : finding.evidence()) {
            Optional<ShownMessage> shown = messages.at(link.place());
            if (shown.isPresent() && evidence.size() < MAX_EVIDENCE_PANES) {
                evidence.add(new MessagePane("Evidence: " + link.role(), shown.get(), link.range()));
            } else {
                others.add(link);
            }
        }
        html.open("div.panes");
        if (own != null) {
            own.write(html, "div.pane.own", evidence.isEmpty() ? null : evidence.get(0), files);
        } else if (finding.place().messageIndex() != null) {
            html.add("p.faint", "The bytes of this message were not kept, to limit memory. They are in the capture.");
        }
        evidence.forEach(pane -> pane.write(html, "div.pane.evidence", own, files));
        html.close();
        for (Evidence link : others) {
            html.open("p.faint").text("Evidence in " + files.packet(link.place().moment()) + ": ");
            html.add("bdi", sentence(link.role(), finding)).close();
        }
    }
}
