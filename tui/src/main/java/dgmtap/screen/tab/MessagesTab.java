package dgmtap.screen.tab;

import dgmtap.journal.ConnectionIndex;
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
import dgmtap.stream.Moment;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import dgmtap.text.PacketLabel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Lists the messages, above the fields and bytes of the selected one. */
final class MessagesTab implements Tab, ListView.Rows {
    private static final int MIN_NAME_COLUMNS = 6;
    private static final int MIN_PACKET_COLUMNS = 4;

    private final Navigator navigator;
    private final Journal journal;
    private final boolean isLive;
    private final ListView list = new ListView(this);
    private final DetailPane details = new DetailPane();
    private final FindingPane findingPane;
    private int packetColumns;
    private int timeColumns;
    private int nameColumns;
    private int typeColumns;

    MessagesTab(Navigator navigator, boolean isLive) {
        this.navigator = navigator;
        this.journal = navigator.journal;
        this.isLive = isLive;
        this.findingPane = new FindingPane(journal.protocols());
    }

    @Override
    public String title() {
        return "Messages";
    }

    @Override
    public void draw(Area area) {
        OptionalLong selectedPosition = navigator.selectedPosition();
        if (selectedPosition.isEmpty()) {
            drawEmptyList(area.part(2, 1, area.width() - 4, area.height()));
            return;
        }
        measureColumns(area.width());
        if (navigator.takeJump()) {
            list.markJump();
        }
        int listRows = area.height() * 9 / 20;
        area.row(0)
                .add(CellStyle.FAINT, " " + EntryText.alignRight("Pkt", packetColumns) + " ")
                .add(CellStyle.FAINT, EntryText.alignRight("Time", timeColumns) + " ")
                .cell(CellStyle.FAINT, "From", nameColumns + 2)
                .cell(CellStyle.FAINT, "To", nameColumns)
                .cell(CellStyle.FAINT, "Check", StatusLabel.COLUMNS)
                .cell(CellStyle.FAINT, "Type", typeColumns)
                .add(CellStyle.FAINT, "Summary");
        list.draw(
                area.rows(1, listRows),
                details.focus() == DetailPane.Focus.LIST,
                () -> details.setFocus(DetailPane.Focus.LIST));
        Area lower = area.below(1 + listRows);
        Entry entry = journal.get(selectedPosition.getAsLong());
        if (entry instanceof Entry.MessageEntry messageEntry) {
            details.show(messageEntry.message());
            if (navigator.fieldToSelect != null) {
                details.selectField(navigator.fieldToSelect);
                navigator.fieldToSelect = null;
            }
            details.draw(lower, messageEntry.message());
            return;
        }
        details.setFocus(DetailPane.Focus.LIST);
        if (entry instanceof Entry.FindingEntry findingEntry) {
            findingPane.draw(lower, findingEntry.finding());
        } else if (entry instanceof Entry.EventEntry eventEntry) {
            FrameEvent event = eventEntry.event();
            String verb = event.kind() == FrameEvent.Kind.RESET ? " reset" : " closed";
            lower.rule();
            lower.part(1, 1, lower.width() - 2, 2)
                    .paragraph(
                            CellStyle.PLAIN,
                            event.source() + verb + " connection "
                                    + event.connection().number() + ", to " + event.destination() + ".");
        }
    }

    private void measureColumns(int width) {
        ConnectionIndex connectionIndex = journal.connectionIndex();
        packetColumns = Math.max(MIN_PACKET_COLUMNS, journal.longestPacketLabel());
        timeColumns = Math.max(
                timeColumns,
                EntryText.time(journal, journal.get(journal.end() - 1)).length());
        nameColumns = Area.clamp(connectionIndex.longestName(), Math.max(MIN_NAME_COLUMNS, width / 12), width / 8);
        typeColumns = Area.clamp(connectionIndex.longestType(), 4, width / 4);
    }

    private void drawEmptyList(Area area) {
        boolean isFiltered = journal.summary().messages() > 0;
        String text = isFiltered
                ? (journal.filterProgress() < 1 ? "Filtering…" : "Nothing passes the filter. Esc clears it.")
                : journal.isFinished() ? journal.summary().whyNoMessages() : "Waiting for messages…";
        Area rest = area.paragraph(CellStyle.STRONG, text).below(1);
        for (String line : isFiltered ? List.<String>of() : navigator.notices.lines()) {
            rest = rest.paragraph(CellStyle.PLAIN, line);
        }
    }

    @Override
    public List<KeyBinding> bindings() {
        List<KeyBinding> bindings = new ArrayList<>(details.bindings());
        boolean hasMessage =
                navigator.selectedPosition().stream().anyMatch(at -> journal.get(at) instanceof Entry.MessageEntry);
        if (hasMessage) {
            bindings.add(0, new KeyBinding("Tab", "pane", () -> cycleFocus(1)));
            bindings.add(new KeyBinding("ReverseTab", () -> cycleFocus(-1)));
            addReferenceBindings(bindings);
        }
        if (details.focus() != DetailPane.Focus.LIST) {
            bindings.add(new KeyBinding("Escape", () -> details.setFocus(DetailPane.Focus.LIST)));
        } else {
            bindings.add(new KeyBinding("Enter", () -> cycleFocus(hasMessage ? 1 : 0)));
            if (isLive) {
                bindings.add(new KeyBinding("End G", () -> navigator.follow(true)));
            }
            bindings.addAll(list.bindings());
        }
        return bindings;
    }

    /** Adds keys that follow the selected field's reference or, if it has none, the message's first reference. */
    private void addReferenceBindings(List<KeyBinding> bindings) {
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

    private void cycleFocus(int step) {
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
        Moment moment = entry.place().moment();
        line.add(
                        CellStyle.FAINT,
                        EntryText.alignRight(PacketLabel.of(moment.file(), moment.packet()), packetColumns) + " ")
                .add(CellStyle.FAINT, EntryText.alignRight(EntryText.time(journal, entry), timeColumns) + " ");
        List<String> endNames = EntryText.endNames(journal.connectionIndex(), entry);
        for (int i = 0; i < 2; i++) {
            String name = endNames.isEmpty() ? "" : endNames.get(i);
            line.cell(EntryText.styleOf(name), EntryText.shorten(name, nameColumns), nameColumns)
                    .add(CellStyle.FAINT, i == 1 ? "" : endNames.isEmpty() ? "  " : "→ ");
        }
        StatusLabel verdict = StatusLabel.of(entry);
        EntryText.describe(line.cell(verdict.style(), verdict.word(), StatusLabel.COLUMNS), entry, typeColumns);
    }
}
