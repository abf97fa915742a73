package dgmtap.screen.pane;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.FindingText;
import dgmtap.finding.Rule;
import dgmtap.protocol.Protocol;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import dgmtap.text.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Draws a finding in full, with the rule that was broken and the usual fix. */
public final class FindingPane {
    private static final int MAX_COLUMNS = 110;

    private final Map<String, Rule> rules = new HashMap<>();

    public FindingPane(List<Protocol> protocols) {
        Stream.concat(CommonRules.ALL.stream(), protocols.stream().flatMap(protocol -> protocol.rules().stream()))
                .forEach(rule -> rules.put(rule.code(), rule));
    }

    /** Whether the finding's code belongs to a common rule or to a rule of one of the protocols. */
    public boolean hasRuleFor(Finding finding) {
        return rules.containsKey(finding.code());
    }

    /** {@code drawEvidence} draws under the finding's text, and returns the rows that it has left. */
    public void draw(Area whole, Finding finding, UnaryOperator<Area> drawEvidence) {
        whole.rule();
        Area area = whole.part(1, 1, Math.min(whole.width() - 2, MAX_COLUMNS), whole.height());
        area.row(0)
                .add(StatusLabel.of(finding.severity()).style(), Words.label(finding.severity()) + " " + finding.code())
                .add(CellStyle.STRONG, finding.culprit() == null ? "" : "  " + finding.culprit())
                .add(CellStyle.FAINT, "  " + FindingText.location(finding));
        // The evidence keeps a row, however long the text is.
        Area text = area.rows(1, area.height() - (finding.evidence().isEmpty() ? 1 : 2));
        int textRows = text.height()
                - text.paragraph(CellStyle.PLAIN, FindingText.body(finding)).height();
        Area rest = drawEvidence.apply(area.below(1 + textRows));
        Rule rule = rules.get(finding.code());
        if (rule != null) {
            section(section(rest, "The rule: ", rule.statement()), "Usual fix: ", rule.usualFix());
        }
    }

    private static Area section(Area area, String head, String text) {
        Area rest = area.below(1).paragraph(CellStyle.PLAIN, head + text);
        area.row(1).add(CellStyle.STRONG, head);
        return rest;
    }
}
