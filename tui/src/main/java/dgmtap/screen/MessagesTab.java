package dgmtap.screen;

import dgmtap.journal.Directory;
import dgmtap.journal.Entry;
import dgmtap.journal.Journal;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Insight;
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
    private final Source source;
    private final ListView list = new ListView(this);
    private final Dissection dissection = new Dissection();
    private final Explanation explanation;
    private int packetColumns;
    private int timeColumns;
    private int nameColumns;
    private int typeColumns;

    MessagesTab(Navigator navigator, Source source) {
        this.navigator = navigator;
        this.journal = navigator.journal;
        this.source = source;
        this.explanation = new Explanation(journal.protocols());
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
                .cell(Look.FAINT, "Check", Verdict.COLUMNS)
                .cell(Look.FAINT, "Type", typeColumns)
                .add(Look.FAINT, "Summary");
        list.draw(
                area.rows(1, listRows),
                dissection.focus == Dissection.Focus.LIST,
                () -> dissection.focus = Dissection.Focus.LIST);
        Area lower = area.below(1 + listRows);
        Entry entry = journal.get(shown.getAsLong());
        if (entry instanceof Entry.Said said) {
            dissection.show(said.message());
            if (navigator.wantedField != null) {
                dissection.tree.select(navigator.wantedField);
                navigator.wantedField = null;
            }
            dissection.draw(lower, said.message());
            return;
        }
        dissection.focus = Dissection.Focus.LIST;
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
    public List<Binding> bindings() {
        List<Binding> bindings = new ArrayList<>(dissection.bindings());
        boolean hasMessage = navigator.shown().stream().anyMatch(at -> journal.get(at) instanceof Entry.Said);
        if (hasMessage) {
            bindings.add(0, new Binding("Tab", "pane", () -> turnFocus(1)));
            bindings.add(new Binding("ReverseTab", () -> turnFocus(-1)));
            addJumps(bindings);
        }
        if (dissection.focus != Dissection.Focus.LIST) {
            bindings.add(new Binding("Escape", () -> dissection.focus = Dissection.Focus.LIST));
        } else {
            bindings.add(new Binding("Enter", () -> turnFocus(hasMessage ? 1 : 0)));
            if (source.isLive()) {
                bindings.add(new Binding("End G", () -> navigator.follow(true)));
            }
            bindings.addAll(list.bindings());
        }
        return bindings;
    }

    /** To where the selected field points, or else the first field that points anywhere. */
    private void addJumps(List<Binding> bindings) {
        Optional<Insight.Reference> selected = dissection.tree.reference();
        if (dissection.focus != Dissection.Focus.LIST && selected.isPresent()) {
            bindings.add(
                    0, new Binding("Enter r", "go to " + selected.get().label(), () -> navigator.jump(selected.get())));
        }
        selected.or(() -> dissection.tree.references().stream().findFirst())
                .ifPresent(reference -> bindings.add(new Binding(
                        "r",
                        dissection.focus == Dissection.Focus.LIST ? "go to " + reference.label() : "",
                        () -> navigator.jump(reference))));
    }

    private void turnFocus(int step) {
        List<Dissection.Focus> order = List.of(Dissection.Focus.values());
        dissection.focus = order.get(Math.floorMod(order.indexOf(dissection.focus) + step, order.size()));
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
        Verdict verdict = Verdict.of(entry);
        EntryText.describe(line.cell(verdict.look(), verdict.word(), Verdict.COLUMNS), entry, typeColumns);
    }
}
