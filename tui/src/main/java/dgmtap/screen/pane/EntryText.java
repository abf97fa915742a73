package dgmtap.screen.pane;

import dgmtap.journal.Directory;
import dgmtap.journal.Entry;
import dgmtap.journal.Journal;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.terminal.Area;
import dgmtap.terminal.Colour;
import dgmtap.terminal.Look;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The words for an entry, as lists show it. */
public final class EntryText {
    private static final List<Colour> NAME_COLOURS =
            List.of(Colour.BLUE, Colour.PURPLE, Colour.CYAN, Colour.ORANGE, Colour.GREEN);

    private EntryText() {}

    public static String time(Journal journal, Entry entry) {
        return String.format(
                Locale.ROOT, "%.3f", journal.timeOf(entry.place().moment()).toNanos() / 1e9);
    }

    public static String right(Object text, int columns) {
        return " ".repeat(Math.max(0, columns - text.toString().length())) + text;
    }

    /** The sender and the recipient; none for a finding. */
    public static List<String> parties(Directory directory, Entry entry) {
        if (entry instanceof Entry.Said said) {
            FrameEvent frame = said.message().frame();
            return List.of(
                    directory.name(frame, frame.sender(), said.message().sender()),
                    directory.name(frame, frame.sender().other(), said.message().recipient()));
        } else if (entry instanceof Entry.Happened happened) {
            FrameEvent event = happened.event();
            return Stream.of(event.sender(), event.sender().other())
                    .map(side -> directory.name(event.connection().number(), side))
                    .toList();
        }
        return List.of();
    }

    /** Of a long address the end is kept, since the port tells connections apart. */
    public static String shorten(String name, int columns) {
        boolean isLongAddress = name.length() > columns && columns > 1 && name.matches("[\\[\\].:\\da-f]+:\\d+");
        return isLongAddress ? "…" + name.substring(name.length() - columns + 1) : name;
    }

    /** A name has the same colour everywhere. */
    public static Look lookOf(String name) {
        return Look.of(NAME_COLOURS.get(Math.floorMod(name.hashCode(), NAME_COLOURS.size())));
    }

    /** The type in a column of its own, any finding codes, and the gist. */
    public static void describe(Area line, Entry entry, int typeColumns) {
        if (entry instanceof Entry.Said said) {
            Message message = said.message();
            line.cell(message.isIdle() ? Look.FAINT : Look.STRONG, message.type(), typeColumns);
        } else if (entry instanceof Entry.Happened happened) {
            line.add(Look.FAINT, happened.event().kind() == FrameEvent.Kind.RESET ? "(resets)" : "(hangs up)");
        }
        entry.findings().stream()
                .map(finding -> Map.entry(
                        finding.code(), StatusLabel.of(finding.severity()).look()))
                .distinct()
                .forEach(tag -> line.add(tag.getValue(), "[" + tag.getKey() + "] "));
        if (entry instanceof Entry.Said said) {
            line.add(
                    said.message().isIdle() ? Look.FAINT : Look.PLAIN,
                    said.message().content().summary());
        } else if (entry instanceof Entry.Found found) {
            line.add(found.finding().message());
        }
    }
}
