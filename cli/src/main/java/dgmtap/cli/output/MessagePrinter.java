package dgmtap.cli.output;

import static java.util.Objects.requireNonNullElse;

import dgmtap.analysis.AnalysisListener;
import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.cli.console.Printer;
import dgmtap.cli.console.Style;
import dgmtap.field.Field;
import dgmtap.filter.Filter;
import dgmtap.finding.Finding;
import dgmtap.finding.FindingText;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.text.PacketLabel;
import dgmtap.text.Words;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Prints one aligned line for each message that matches a filter and, if asked, its fields and a hex dump. */
public final class MessagePrinter implements AnalysisListener {
    private static final int PACKET_COLUMNS = 7;
    private static final int NAME_COLUMNS = 15;
    private static final int TYPE_COLUMNS = 24;
    private static final int INDENT = 8;
    private static final int BYTES_PER_ROW = 16;

    private final Printer out;
    private Filter filter;
    private final boolean fields;
    private final boolean hex;
    private @Nullable Moment start;
    private int packetColumns;

    public MessagePrinter(Printer out, Filter filter, boolean fields, boolean hex) {
        this.out = out;
        this.filter = filter;
        this.fields = fields;
        this.hex = hex;
    }

    @Override
    public void started(Moment first) {
        filter = filter.startingAt(first);
    }

    @Override
    public void message(Message message) {
        FrameEvent frame = message.frame();
        start = requireNonNullElse(start, frame.moment());
        if (!filter.matches(message)) {
            return;
        }
        beginLine(frame.moment());
        name(message.sender(), frame.source());
        out.add(Style.FAINT, " > ");
        name(message.recipient(), frame.destination());
        out.add(" ").cell(Style.STRONG, message.type(), TYPE_COLUMNS);
        signature(message.signature());
        message.findings().stream()
                .map(finding -> Map.entry(finding.code(), Style.of(finding.severity())))
                .distinct()
                .forEach(tag -> out.add(tag.getValue(), "[" + tag.getKey() + "] "));
        String summary = message.content().summary();
        out.add(summary);
        for (Insight.Reply reply : message.insights(Insight.Reply.class)) {
            out.add(Style.FAINT, (summary.isEmpty() ? "(" : " (") + reply.display() + ")");
        }
        out.line("");
        if (fields) {
            printFields(message.content().fields(), 0);
            message.findings().forEach(this::printFinding);
        }
        if (hex) {
            printHexDump(frame.bytes(), message.findings());
        }
        if (fields || hex) {
            out.endLine();
        }
    }

    @Override
    public void finding(Finding finding) {
        if (finding.place().connection() != null && filter.matches(finding)) {
            beginLine(finding.place().moment());
            out.add(Style.of(finding.severity()), "[" + finding.code() + "] ").line(finding.message());
        }
    }

    private void beginLine(Moment moment) {
        start = requireNonNullElse(start, moment);
        double seconds = moment.since(start).toNanos() / 1e9;
        String packet = PacketLabel.of(moment.file(), moment.packet());
        int columns = PACKET_COLUMNS + packet.lastIndexOf(':') + 1;
        packetColumns = Math.max(packetColumns, columns);
        out.add(Style.FAINT, String.format(Locale.ROOT, "%" + packetColumns + "s %8.3f  ", packet, seconds));
    }

    /** Of a long address the end is kept, since the port tells connections apart. */
    private void name(String name, Endpoint endpoint) {
        boolean isLongAddress = name.length() > NAME_COLUMNS && name.equals(endpoint.toString());
        out.cell(
                Style.NAME,
                isLongAddress ? "…" + name.substring(name.length() - NAME_COLUMNS + 1) : name,
                NAME_COLUMNS);
    }

    private void signature(@Nullable SignatureVerdict verdict) {
        if (verdict == SignatureVerdict.VALID) {
            out.add(Style.GOOD, "sig ok  ");
        } else if (verdict == SignatureVerdict.INVALID) {
            out.add(Style.BAD, "SIG BAD ");
        } else {
            out.add(Style.FAINT, verdict == null ? "        " : "sig ?   ");
        }
    }

    private void printFields(List<Field> level, int depth) {
        for (Field field : level) {
            String range = field.range().byteCount() == 0 ? "" : field.range().toString();
            out.add(Style.FAINT, String.format("%16s  ", range)).add("  ".repeat(depth) + field.name());
            String value = field.value().display();
            out.line(value.isEmpty() ? "" : ": " + value);
            printFields(field.value().children(), depth + 1);
        }
    }

    private void printFinding(Finding finding) {
        String text = Words.label(finding.severity()) + " " + finding.code() + ": " + FindingText.body(finding);
        out.paragraph(INDENT, Style.of(finding.severity()), text + " (" + FindingText.location(finding) + ")");
    }

    private void printHexDump(Bytes bytes, List<Finding> findings) {
        for (int row = 0; row < bytes.size(); row += BYTES_PER_ROW) {
            out.add(Style.FAINT, String.format(Locale.ROOT, "%16d  ", row));
            StringBuilder text = new StringBuilder();
            for (int at = row; at < row + BYTES_PER_ROW; at++) {
                boolean exists = at < bytes.size();
                out.add(styleAt(at, findings), exists ? bytes.slice(at, at + 1).hex() : "  ")
                        .add(at % 8 == 7 ? "  " : " ");
                text.append(!exists ? ' ' : bytes.u8(at) >= ' ' && bytes.u8(at) < 0x7F ? (char) bytes.u8(at) : '.');
            }
            out.line(text.toString());
        }
    }

    private static Style styleAt(int offset, List<Finding> findings) {
        for (Finding finding : findings) {
            ByteRange range = finding.range();
            if (range != null && offset >= range.start() && offset < range.end()) {
                return Style.of(finding.severity());
            }
        }
        return Style.PLAIN;
    }
}
