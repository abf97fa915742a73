package dgmtap.screen.tab;

import static java.util.Objects.requireNonNullElse;

import dgmtap.analysis.Summary;
import dgmtap.finding.Finding;
import dgmtap.screen.pane.EntryText;
import dgmtap.screen.pane.FindingPane;
import dgmtap.screen.pane.StatusLabel;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.ListView;
import dgmtap.screen.widget.Shortcut;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Lists the findings, grouped by code, culprit and cause, worst first, above an explanation of the selected group. */
final class FindingsTab implements Tab, ListView.Rows {
    private static final int CODE_COLUMNS = 20;
    private static final int COUNT_COLUMNS = 7;

    private final Navigator navigator;
    private final Links links;
    private final FindingPane findingPane;
    private final ListView list = new ListView(this);
    private List<Summary.FindingGroup> groups = List.of();
    /** The first finding of the selected group. A row number would not do, since new findings reorder the groups. */
    private @Nullable Finding chosen;

    FindingsTab(Navigator navigator, Links links) {
        this.links = links;
        this.navigator = navigator;
        this.findingPane = new FindingPane(navigator.journal.protocols());
    }

    @Override
    public String title() {
        return "Findings";
    }

    @Override
    public void draw(Area area) {
        groups = navigator.journal.summary().findings();
        if (groups.isEmpty()) {
            area.part(2, 1, area.width(), 1)
                    .add(CellStyle.GOOD, navigator.journal.isFinished() ? "No findings." : "No findings so far.");
            return;
        }
        int listRows = Math.min(groups.size(), area.height() * 2 / 5);
        area.row(0)
                .cell(CellStyle.FAINT, "", StatusLabel.COLUMNS)
                .cell(CellStyle.FAINT, "Code", CODE_COLUMNS)
                .cell(CellStyle.FAINT, "At fault", (area.width() - 2) / 7)
                .add(CellStyle.FAINT, EntryText.alignRight("Times", COUNT_COLUMNS) + " The first");
        list.draw(area.rows(1, listRows), true, () -> {});
        Finding finding = groups.get((int) selected()).first();
        links.show(List.of(finding));
        findingPane.draw(area.below(1 + listRows), finding, links::drawEvidence);
    }

    @Override
    public List<KeyBinding> bindings() {
        List<KeyBinding> bindings = new ArrayList<>(list.bindings());
        if (!groups.isEmpty()) {
            Finding finding = groups.get((int) selected()).first();
            bindings.add(new KeyBinding(
                    Shortcut.OPEN_FINDING,
                    "go to the first",
                    () -> navigator.jump(navigator.journal.positionOf(finding))));
            links.show(List.of(finding));
            if (links.evidenceCount() > 0) {
                bindings.add(new KeyBinding(Shortcut.OPEN_FINDING_EVIDENCE, "evidence", links::goToEvidence));
                bindings.add(new KeyBinding(Shortcut.COMPARE_FINDING, "compare", links::compareWithEvidence));
                bindings.add(new KeyBinding(
                        Shortcut.CHOOSE_FINDING_EVIDENCE,
                        links.evidenceCount() > 1 ? "other evidence" : "",
                        links::chooseNextEvidence));
            }
            if (findingPane.hasRuleFor(finding)) {
                bindings.add(new KeyBinding(
                        Shortcut.LIST_FINDINGS,
                        "list all",
                        () -> navigator.listMatches("finding == " + finding.code())));
            }
        }
        return bindings;
    }

    @Override
    public long end() {
        return groups.size();
    }

    @Override
    public long selected() {
        return IntStream.range(0, groups.size())
                .filter(i -> groups.get(i).first().equals(chosen))
                .findFirst()
                .orElse(0);
    }

    @Override
    public void select(long row) {
        chosen = groups.get((int) row).first();
    }

    @Override
    public void paint(Area line, long row) {
        Summary.FindingGroup group = groups.get((int) row);
        StatusLabel verdict = StatusLabel.of(group.first().severity());
        String culprit = requireNonNullElse(group.first().culprit(), "");
        line.cell(verdict.style(), verdict.word(), StatusLabel.COLUMNS - 1)
                .cell(CellStyle.STRONG, group.first().code(), CODE_COLUMNS)
                .cell(EntryText.styleOf(culprit), EntryText.shorten(culprit, line.width() / 7), line.width() / 7)
                .add(EntryText.alignRight(Words.number(group.count()), COUNT_COLUMNS) + " ")
                .add(group.first().message());
    }
}
