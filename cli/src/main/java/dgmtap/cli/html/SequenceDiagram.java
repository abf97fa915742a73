package dgmtap.cli.html;

import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The messages around a finding, and its evidence, as arrows between lifelines. It is a table, so that long text wraps.
 * Each party has two columns, and its lifeline is the border between them.
 */
final class SequenceDiagram {
    private static final int MAX_SUMMARY_LENGTH = 90;
    private static final double NANOS_PER_SECOND = 1e9;

    private final Finding finding;
    private final FileNames files;
    private final SortedMap<Long, Arrow> byIndex = new TreeMap<>();
    /** The latest name of each end, since a party is known by its address until it has logged in. */
    private final Map<End, String> names = new HashMap<>();

    private final List<String> parties = new ArrayList<>();

    private record Arrow(ShownMessage shown, String tag) {}

    private record End(long connection, Side side) {}

    SequenceDiagram(Finding finding, Redaction messages, FileNames files) {
        this.finding = finding;
        this.files = files;
        messages.around(finding.place()).forEach(near -> add(near, "tr"));
        finding.evidence().forEach(link -> messages.at(link.place()).ifPresent(other -> add(other, "tr.evidence")));
        messages.at(finding.place()).ifPresent(own -> add(own, "tr.own"));
        for (Arrow arrow : byIndex.values()) {
            Message message = arrow.shown.message();
            names.put(end(message, message.frame().sender()), message.sender());
            names.put(end(message, message.frame().sender().other()), message.recipient());
        }
        for (Arrow arrow : byIndex.values()) {
            column(arrow.shown.message(), Side.INITIATOR);
            column(arrow.shown.message(), Side.INITIATOR.other());
        }
    }

    private void add(ShownMessage shown, String tag) {
        byIndex.put(shown.message().index(), new Arrow(shown, tag));
    }

    private static End end(Message message, Side side) {
        return new End(message.frame().connection().number(), side);
    }

    /** Returns the number of the party at one end of a message's connection, and adds the party if it is new. */
    private int column(Message message, Side side) {
        String name = names.getOrDefault(end(message, side), "");
        if (!parties.contains(name)) {
            parties.add(name);
        }
        return parties.indexOf(name);
    }

    void write(Html html) {
        if (byIndex.isEmpty()) {
            return;
        }
        html.add("h4", "Sequence").open("div.scroll").open("table.sequence");
        html.open("thead").open("tr").add("th.when", "");
        for (String party : parties) {
            Names.write(html.open("th", "colspan", 2), party).close();
        }
        html.close().close().open("tbody");
        boolean lacksOwn = byIndex.values().stream().noneMatch(arrow -> arrow.tag.equals("tr.own"));
        long position = finding.place().moment().position();
        List<Arrow> inOrder = byIndex.values().stream()
                .sorted(Comparator.comparingLong(SequenceDiagram::positionOf))
                .toList();
        inOrder.stream().filter(arrow -> positionOf(arrow) <= position).forEach(arrow -> row(html, arrow));
        if (lacksOwn) {
            html.open("tr.own").add("td.when", files.packet(finding.place().moment()));
            html.open("td.event", "colspan", 2 * parties.size());
            html.text(finding.code()).close().close();
        }
        inOrder.stream().filter(arrow -> positionOf(arrow) > position).forEach(arrow -> row(html, arrow));
        html.close().close().close();
    }

    private static long positionOf(Arrow arrow) {
        return arrow.shown.message().frame().moment().position();
    }

    private void row(Html html, Arrow arrow) {
        Message message = arrow.shown.message();
        FrameEvent frame = message.frame();
        double seconds = (frame.moment().nanos() - finding.place().moment().nanos()) / NANOS_PER_SECOND;
        html.open(arrow.tag).open("td.when").text(files.packet(frame.moment()));
        html.add("div", String.format(Locale.ROOT, "%+.3f s", seconds)).close();
        int from = column(message, frame.sender());
        int to = column(message, frame.sender().other());
        int first = 2 * Math.min(from, to) + 1;
        int span = Math.max(1, 2 * Math.abs(from - to));
        lifelines(html, 0, first);
        html.open(from == to ? "td" : "td.lifeline", "colspan", span).open(from <= to ? "div.right" : "div.left");
        html.add("b", message.type()).text(" ");
        if (!arrow.tag.equals("tr")) {
            html.add("span.tag", arrow.tag.equals("tr.own") ? finding.code() : "evidence")
                    .text(" ");
        }
        html.add("bdi.faint", Html.cut(arrow.shown.summary(), MAX_SUMMARY_LENGTH));
        html.close().close();
        lifelines(html, first + span, 2 * parties.size());
        html.close();
    }

    private static void lifelines(Html html, int start, int end) {
        for (int column = start; column < end; column++) {
            html.add(column % 2 == 0 ? "td.lifeline" : "td", "");
        }
    }
}
