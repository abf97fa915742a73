package dgmtap.screen.tab;

import dgmtap.journal.Directory;
import dgmtap.journal.Entry;
import dgmtap.journal.Journal;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Insight;
import dgmtap.screen.pane.DetailPane;
import dgmtap.screen.pane.EntryText;
import dgmtap.screen.pane.FindingPane;
import dgmtap.screen.pane.StatusLabel;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.ListView;
import dgmtap.terminal.Area;
import dgmtap.terminal.Look;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** The list of messages, above the fields and bytes of the selected one. */
final class MessagesTab implements Tab, ListView.Rows {
    private static final int MIN_NAME_COLUMNS = 6;
    private static final int MIN_PACKET_COLUMNS = 4;

    private final Navigator navigator;
    private final Journal journal;
    private final boolean isLive;
    private final ListView list = new ListView(this);
    private final DetailPane details = new DetailPane();
    private final FindingPane explanation;
    private int packetColumns;
    private int timeColumns;
    private int nameColumns;
    private int typeColumns;

    MessagesTab(Navigator navigator, boolean isLive) {
        this.navigator = navigator;
        this.journal = navigator.journal;
        this.isLive = isLive;
        this.explanation = new FindingPane(journal.protocols());
    }

    @Override
    public String title() {
        return "Messages";
    }

    @Override
    public void draw(Area area) {
        OptionalLong shown = navigator.shown();
        if (shown.isEmpty()) {
            drawNothing(area.part(2, 1, area.width() - 4, area.height()));
            return;
        }
        measure(area.width());
        if (navigator.takeJump()) {
            list.noteJump();
        }
        int listRows = area.height() * 9 / 20;
        area.row(0)
                .add(Look.FAINT, " " + EntryText.right("Pkt", packetColumns) + " ")
                .add(Look.FAINT, EntryText.right("Time", timeColumns) + " ")
                .cell(Look.FAINT, "From", nameColumns + 2)
                .cell(Look.FAINT, "To", nameColumns)
                .cell(Look.FAINT, "Check", StatusLabel.COLUMNS)
                .cell(Look.FAINT, "Type", typeColumns)
                .add(Look.FAINT, "Summary");
        list.draw(
                area.rows(1, listRows),
                details.focus() == DetailPane.Focus.LIST,
                () -> details.setFocus(DetailPane.Focus.LIST));
        Area lower = area.below(1 + listRows);
        Entry entry = journal.get(shown.getAsLong());
        if (entry instanceof Entry.Said said) {
            details.show(said.message());
            if (navigator.wantedField != null) {
                details.selectField(navigator.wantedField);
                navigator.wantedField = null;
            }
            details.draw(lower, said.message());
            return;
        }
        details.setFocus(DetailPane.Focus.LIST);
        if (entry instanceof Entry.Found found) {
            explanation.draw(lower, found.finding());
        } else if (entry instanceof Entry.Happened happened) {
            FrameEvent event = happened.event();
            String deed = event.kind() == FrameEvent.Kind.RESET ? " reset" : " closed";
            lower.rule();
            lower.part(1, 1, lower.width() - 2, 2)
                    .paragraph(
                            Look.PLAIN,
                            event.source() + deed + " connection "
                                    + event.connection().number() + ", to " + event.destination() + ".");
        }
    }

    private void measure(int width) {
        Directory directory = journal.directory();
        packetColumns =
                Math.max(MIN_PACKET_COLUMNS, Long.toString(journal.lastPacket()).length());
        timeColumns = Math.max(
                timeColumns,
                EntryText.time(journal, journal.get(journal.end() - 1)).length());
        nameColumns = Area.clamp(directory.longestName(), Math.max(MIN_NAME_COLUMNS, width / 12), width / 8);
        typeColumns = Area.clamp(directory.longestType(), 4, width / 4);
    }

    private void drawNothing(Area area) {
        boolean isFiltered = journal.summary().messages() > 0;
        String text = isFiltered
                ? (journal.filterProgress() < 1 ? "Filtering…" : "Nothing passes the filter. Esc clears it.")
                : journal.isFinished() ? journal.summary().whyNoMessages() : "Waiting for messages…";
        Area rest = area.paragraph(Look.STRONG, text).below(1);
        for (String line : isFiltered ? List.<String>of() : navigator.notices.lines()) {
            rest = rest.paragraph(Look.PLAIN, line);
        }
    }

    @Override
    public List<KeyBinding> bindings() {
        List<KeyBinding> bindings = new ArrayList<>(details.bindings());
        boolean hasMessage = navigator.shown().stream().anyMatch(at -> journal.get(at) instanceof Entry.Said);
        if (hasMessage) {
            bindings.add(0, new KeyBinding("Tab", "pane", () -> turnFocus(1)));
            bindings.add(new KeyBinding("ReverseTab", () -> turnFocus(-1)));
            addJumps(bindings);
        }
        if (details.focus() != DetailPane.Focus.LIST) {
            bindings.add(new KeyBinding("Escape", () -> details.setFocus(DetailPane.Focus.LIST)));
        } else {
            bindings.add(new KeyBinding("Enter", () -> turnFocus(hasMessage ? 1 : 0)));
            if (isLive) {
                bindings.add(new KeyBinding("End G", () -> navigator.follow(true)));
            }
            bindings.addAll(list.bindings());
        }
        return bindings;
    }

    /** To where the selected field points, or else the first field that points anywhere. */
    private void addJumps(List<KeyBinding> bindings) {
        Optional<Insight.Reference> selected = details.selectedReference();
        if (details.focus() != DetailPane.Focus.LIST && selected.isPresent()) {
            bindings.add(
                    0,
                    new KeyBinding("Enter r", "go to " + selected.get().label(), () -> navigator.jump(selected.get())));
        }
        selected.or(() -> details.references().stream().findFirst())
                .ifPresent(reference -> bindings.add(new KeyBinding(
                        "r",
                        details.focus() == DetailPane.Focus.LIST ? "go to " + reference.label() : "",
                        () -> navigator.jump(reference))));
    }

    private void turnFocus(int step) {
        List<DetailPane.Focus> order = List.of(DetailPane.Focus.values());
        details.setFocus(order.get(Math.floorMod(order.indexOf(details.focus()) + step, order.size())));
        if (step != 0) {
            navigator.follow(false);
        }
    }

    @Override
    public long first() {
        return navigator.rows().firstRow();
    }

    @Override
    public long end() {
        return navigator.rows().endRow();
    }

    @Override
    public long selected() {
        return navigator.row();
    }

    @Override
    public void select(long row) {
        navigator.moveTo(navigator.rows().get(Math.max(first(), row)));
    }

    @Override
    public void paint(Area line, long row) {
        Entry entry = journal.get(navigator.rows().get(row));
        line.add(Look.FAINT, EntryText.right(entry.place().moment().packet(), packetColumns) + " ")
                .add(Look.FAINT, EntryText.right(EntryText.time(journal, entry), timeColumns) + " ");
        List<String> parties = EntryText.parties(journal.directory(), entry);
        for (int i = 0; i < 2; i++) {
            String name = parties.isEmpty() ? "" : parties.get(i);
            line.cell(EntryText.lookOf(name), EntryText.shorten(name, nameColumns), nameColumns)
                    .add(Look.FAINT, i == 1 ? "" : parties.isEmpty() ? "  " : "→ ");
        }
        StatusLabel verdict = StatusLabel.of(entry);
        EntryText.describe(line.cell(verdict.look(), verdict.word(), StatusLabel.COLUMNS), entry, typeColumns);
    }
}
