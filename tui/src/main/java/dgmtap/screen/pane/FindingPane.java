package dgmtap.screen.pane;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.FindingText;
import dgmtap.finding.Rule;
import dgmtap.protocol.Protocol;
import dgmtap.terminal.Area;
import dgmtap.terminal.Look;
import dgmtap.text.Words;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A finding in full, with its rule and the usual fix. */
public final class FindingPane {
    private static final int MAX_COLUMNS = 110;

    private final Map<String, Rule> rules = new HashMap<>();

    public FindingPane(List<Protocol> protocols) {
        Stream.concat(CommonRules.ALL.stream(), protocols.stream().flatMap(protocol -> protocol.rules().stream()))
                .forEach(rule -> rules.put(rule.code(), rule));
    }

    public boolean knows(Finding finding) {
        return rules.containsKey(finding.code());
    }

    public void draw(Area whole, Finding finding) {
        whole.rule();
        Area area = whole.part(1, 1, Math.min(whole.width() - 2, MAX_COLUMNS), whole.height());
        area.row(0)
                .add(StatusLabel.of(finding.severity()).look(), Words.label(finding.severity()) + " " + finding.code())
                .add(Look.STRONG, finding.culprit() == null ? "" : "  " + finding.culprit())
                .add(Look.FAINT, "  " + FindingText.location(finding));
        Area rest = area.below(1).paragraph(Look.PLAIN, FindingText.body(finding));
        Rule rule = rules.get(finding.code());
        if (rule != null) {
            section(section(rest, "The rule: ", rule.statement()), "Usual fix: ", rule.usualFix());
        }
    }

    private static Area section(Area area, String head, String text) {
        Area rest = area.below(1).paragraph(Look.PLAIN, head + text);
        area.row(1).add(Look.STRONG, head);
        return rest;
    }
}
