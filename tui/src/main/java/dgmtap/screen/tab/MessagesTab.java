package dgmtap.screen.tab;

import dgmtap.journal.ConnectionIndex;
import dgmtap.journal.Entry;
import dgmtap.journal.Journal;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.screen.pane.DetailPane;
import dgmtap.screen.pane.EntryText;
import dgmtap.screen.pane.FindingPane;
import dgmtap.screen.pane.StatusLabel;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.ListView;
import dgmtap.screen.widget.Shortcut;
import dgmtap.stream.Moment;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import dgmtap.text.PacketLabel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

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
    private final FieldActions fieldActions;
    private final Links links;
    /** The position of the message that the user has marked for a comparison. */
    private OptionalLong marked = OptionalLong.empty();

    private int packetColumns;
    private int timeColumns;
    private int nameColumns;
    private int typeColumns;

    MessagesTab(Navigator navigator, boolean isLive, FieldActions fieldActions, Links links) {
        this.fieldActions = fieldActions;
        this.links = links;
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
        links.show(entry.findings());
        Consumer<DetailPane> select = navigator.takeSelectOnArrival();
        if (entry instanceof Entry.MessageEntry messageEntry) {
            Message message = messageEntry.message();
            details.show(message);
            select.accept(details);
            details.draw(lower, message, rest -> {
                Area left = links.drawEvidence(rest.columns(1, rest.width() - 2));
                return links.drawRequest(rest.below(rest.height() - left.height()), message);
            });
            return;
        }
        details.setFocus(DetailPane.Focus.LIST);
        if (entry instanceof Entry.FindingEntry findingEntry) {
            findingPane.draw(lower, findingEntry.finding(), links::drawEvidence);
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
        Area rest = area.paragraph(CellStyle.STRONG, navigator.whyEmpty()).below(1);
        for (String line : isFiltered ? List.<String>of() : navigator.notices.lines()) {
            rest = rest.paragraph(CellStyle.PLAIN, line);
        }
    }

    @Override
    public List<KeyBinding> bindings() {
        List<KeyBinding> bindings = new ArrayList<>(details.bindings());
        OptionalLong selected = navigator.selectedPosition();
        Optional<Message> message = navigator.messageAt(selected);
        boolean hasMessage = message.isPresent();
        links.show(
                selected.isEmpty()
                        ? List.of()
                        : journal.get(selected.getAsLong()).findings());
        if (links.evidenceCount() > 0 && details.focus() == DetailPane.Focus.LIST) {
            bindings.add(new KeyBinding(Shortcut.OPEN_EVIDENCE, "evidence", links::goToEvidence));
        }
        bindings.add(comparisonBinding(selected, message));
        if (links.evidenceCount() > 1) {
            bindings.add(new KeyBinding(Shortcut.NEXT_EVIDENCE, "other evidence", links::chooseNextEvidence));
        }
        if (hasMessage) {
            details.show(message.get());
            bindings.add(new KeyBinding(Shortcut.NEXT_PANE, "pane", () -> cycleFocus(1)));
            bindings.add(new KeyBinding(Shortcut.PREVIOUS_PANE, () -> cycleFocus(-1)));
            bindings.add(new KeyBinding(Shortcut.MARK, () -> mark(selected)));
            addReferenceBindings(bindings, message.get());
            bindings.addAll(fieldActions.bindings(message.get(), details));
        }
        if (details.focus() != DetailPane.Focus.LIST) {
            bindings.add(new KeyBinding(Shortcut.LEAVE_PANE, () -> details.setFocus(DetailPane.Focus.LIST)));
        } else {
            bindings.add(new KeyBinding(Shortcut.OPEN_FIELDS, () -> cycleFocus(hasMessage ? 1 : 0)));
            if (isLive) {
                bindings.add(new KeyBinding(Shortcut.LAST, () -> navigator.follow(true)));
            }
            bindings.addAll(list.bindings());
        }
        return bindings;
    }

    private void mark(OptionalLong selected) {
        marked = marked.equals(selected) ? OptionalLong.empty() : selected;
        navigator.notices.hint(
                marked.isEmpty() ? "Unmarked." : "Marked. Select another message, and press = to compare them.");
    }

    /** Compares with the marked message, or else with the evidence, the request or the target of a reference. */
    private KeyBinding comparisonBinding(OptionalLong selected, Optional<Message> message) {
        if (message.isPresent() && marked.isPresent() && !marked.equals(selected)) {
            return new KeyBinding(Shortcut.COMPARE, "compare", () -> links.compare(marked, selected, null));
        } else if (links.evidenceCount() > 0) {
            return new KeyBinding(Shortcut.COMPARE, "compare", links::compareWithEvidence);
        }
        return new KeyBinding(
                Shortcut.COMPARE,
                () -> message.flatMap(any -> details.selectedReference().map(Insight.Reference::messageIndex))
                        .or(() -> message.flatMap(MessagesTab::requestIndex))
                        .ifPresentOrElse(
                                index -> links.compare(journal.positionOf(index), selected, null),
                                () -> navigator.notices.hint(
                                        "To compare two messages, press m on one and = on the other.")));
    }

    private static Optional<Long> requestIndex(Message message) {
        return message.insights(Insight.Reply.class).stream()
                .map(Insight.Reply::requestIndex)
                .findFirst();
    }

    /** Adds keys that go to the selected field's reference, or else the message's first, or else its request. */
    private void addReferenceBindings(List<KeyBinding> bindings, Message message) {
        Optional<Insight.Reference> selected = details.selectedReference();
        if (details.focus() != DetailPane.Focus.LIST && selected.isPresent()) {
            bindings.add(
                    0,
                    new KeyBinding(
                            Shortcut.FOLLOW_FIELD,
                            "go to " + selected.get().label(),
                            () -> navigator.jump(selected.get())));
        }
        selected.or(() -> details.references().stream().findFirst())
                .ifPresent(reference -> bindings.add(new KeyBinding(
                        Shortcut.FOLLOW_REFERENCE,
                        details.focus() == DetailPane.Focus.LIST ? "go to " + reference.label() : "",
                        () -> navigator.jump(reference))));
        requestIndex(message)
                .ifPresent(index -> bindings.add(new KeyBinding(
                        Shortcut.FOLLOW_REFERENCE,
                        details.references().isEmpty() ? "go to request" : "",
                        () -> navigator.jump(journal.positionOf(index)))));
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
        line.cell(verdict.style(), verdict.word(), StatusLabel.COLUMNS);
        if (marked.equals(OptionalLong.of(navigator.rows().get(row)))) {
            line.add(CellStyle.ACCENT.bold(), "(marked) ");
        }
        EntryText.describe(line, entry, typeColumns);
    }
}
