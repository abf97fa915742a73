package dgmtap.screen.pane;

import dgmtap.journal.ConnectionIndex;
import dgmtap.journal.Entry;
import dgmtap.journal.Journal;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import dgmtap.terminal.Colour;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Formats the parts of an entry for the rows of a list. */
public final class EntryText {
    private static final List<Colour> NAME_COLOURS =
            List.of(Colour.BLUE, Colour.PURPLE, Colour.CYAN, Colour.ORANGE, Colour.GREEN);

    private EntryText() {}

    /** Returns the seconds since the journal's first entry, with three decimals. */
    public static String time(Journal journal, Entry entry) {
        return String.format(
                Locale.ROOT, "%.3f", journal.timeOf(entry.place().moment()).toNanos() / 1e9);
    }

    /** Pads ASCII text on the left to a width. Longer text is not cut. */
    public static String alignRight(Object text, int columns) {
        return " ".repeat(Math.max(0, columns - text.toString().length())) + text;
    }

    /** Returns the names of the sender and the recipient, in that order; an empty list for a finding. */
    public static List<String> endNames(ConnectionIndex connectionIndex, Entry entry) {
        if (entry instanceof Entry.MessageEntry messageEntry) {
            FrameEvent frame = messageEntry.message().frame();
            return List.of(
                    connectionIndex.name(
                            frame, frame.sender(), messageEntry.message().sender()),
                    connectionIndex.name(
                            frame,
                            frame.sender().other(),
                            messageEntry.message().recipient()));
        } else if (entry instanceof Entry.EventEntry eventEntry) {
            FrameEvent event = eventEntry.event();
            return Stream.of(event.sender(), event.sender().other())
                    .map(side -> connectionIndex.name(event.connection().number(), side))
                    .toList();
        }
        return List.of();
    }

    /** Cuts the start off an address that is too long, since its port tells connections apart. Other names stay. */
    public static String shorten(String name, int columns) {
        boolean isLongAddress = name.length() > columns && columns > 1 && name.matches("[\\[\\].:\\da-f]+:\\d+");
        return isLongAddress ? "…" + name.substring(name.length() - columns + 1) : name;
    }

    /** Returns a colour that depends only on the name, so that a name looks the same everywhere. */
    public static CellStyle styleOf(String name) {
        return CellStyle.of(NAME_COLOURS.get(Math.floorMod(name.hashCode(), NAME_COLOURS.size())));
    }

    /** Appends the message's type in {@code typeColumns} columns, the codes of any findings, and the summary. */
    public static void describe(Area line, Entry entry, int typeColumns) {
        if (entry instanceof Entry.MessageEntry messageEntry) {
            Message message = messageEntry.message();
            line.cell(message.isIdle() ? CellStyle.FAINT : CellStyle.STRONG, message.type(), typeColumns);
        } else if (entry instanceof Entry.EventEntry eventEntry) {
            line.add(CellStyle.FAINT, eventEntry.event().kind() == FrameEvent.Kind.RESET ? "(resets)" : "(hangs up)");
        }
        entry.findings().stream()
                .map(finding -> Map.entry(
                        finding.code(), StatusLabel.of(finding.severity()).style()))
                .distinct()
                .forEach(tag -> line.add(tag.getValue(), "[" + tag.getKey() + "] "));
        if (entry instanceof Entry.MessageEntry messageEntry) {
            line.add(
                    messageEntry.message().isIdle() ? CellStyle.FAINT : CellStyle.PLAIN,
                    messageEntry.message().content().summary());
        } else if (entry instanceof Entry.FindingEntry findingEntry) {
            line.add(findingEntry.finding().message());
        }
    }
}
