package dgmtap.trace;

import com.google.gson.JsonParseException;
import com.google.gson.stream.MalformedJsonException;
import dgmtap.analysis.Analysis;
import dgmtap.analysis.Summary;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.finding.Rule;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Moment;
import dgmtap.text.Sanitiser;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import java.util.zip.ZipException;

/**
 * Feeds a trace to an analysis. A whole trace holds all that was judged, so it is judged again, like a capture. Once
 * messages are missing, as after a filter, judging again would blame senders for what was left out: from there on the
 * recorded verdicts are given instead.
 */
public final class TraceReader {
    private final TraceRecords records;
    private final Analysis analysis;
    private long lastIndex;
    private boolean isWhole;
    private Moment latest = new Moment(0, 0);
    private List<Finding> carried = List.of();

    private TraceReader(TraceRecords records, Analysis analysis) {
        this.records = records;
        this.analysis = analysis;
        this.isWhole = !records.isFiltered();
    }

    public static Summary readAll(TraceRecords records, Analysis analysis) throws IOException {
        return new TraceReader(records, analysis).readAll();
    }

    private Summary readAll() throws IOException {
        String problem = "it ends without a summary";
        try {
            for (Members record = records.next(); record != null; record = records.next()) {
                if (record.text("record").equals("summary")) {
                    return finish(record);
                }
                read(record);
            }
        } catch (JsonParseException | MalformedJsonException | EOFException | ZipException e) {
            boolean isOurs = e.getClass() == JsonParseException.class;
            problem = "record " + records.count()
                    + (isOurs ? " cannot be read: " + e.getMessage() : " is cut short, or is not JSON");
        }
        note(CommonRules.CAPTURE_TRUNCATED, "the trace breaks off: " + problem);
        return analysis.finish(new Summary.Traffic(latest.packet(), 0, 0));
    }

    private Summary finish(Members summary) throws IOException {
        Summary.Traffic traffic = SummaryJson.readTraffic(summary);
        isWhole &= summary.number("messages") == lastIndex;
        readEvents(summary);
        if (!isWhole) {
            note(
                    CommonRules.TRACE_PARTIAL,
                    "messages were left out of this trace, so the rest keep their recorded verdicts");
        }
        if (records.next() != null) {
            throw new JsonParseException("it follows the summary; read each trace by itself");
        }
        return analysis.finish(traffic);
    }

    private void read(Members record) {
        String kind = record.text("record");
        if (kind.equals("message")) {
            readMessage(record);
        } else if (kind.equals("finding")) {
            readEvents(record);
            Finding finding = FindingJson.read(record);
            // What was found about the capture itself cannot be found again without it.
            if (isWhole ? finding.place().connection() == null : !carried.contains(finding)) {
                analysis.inTurn(latest, report -> report.finding(finding));
            }
        }
    }

    private void readMessage(Members record) {
        FrameEvent frame = EventJson.readFrame(record);
        Protocol protocol = protocolOf(record);
        if (frame.bytes().isEmpty()
                || (!frame.isDatagram()
                        && protocol.framing().frameSize(frame.bytes())
                                != frame.bytes().size())) {
            throw new JsonParseException("its \"raw\" is not one frame");
        }
        isWhole &= frame.number() == lastIndex + 1;
        readEvents(record);
        lastIndex = frame.number();
        latest = frame.moment();
        if (isWhole) {
            analysis.inspect(protocol, frame);
        } else {
            Message message = MessageJson.read(record, frame, protocol);
            carried = message.findings();
            analysis.inTurn(latest, report -> report.message(message));
        }
    }

    private void readEvents(Members record) {
        if (isWhole) {
            record.children("events").forEach(event -> analysis.inspect(protocolOf(event), EventJson.readEvent(event)));
        }
    }

    private Protocol protocolOf(Members record) {
        String name = record.text("protocol");
        return analysis.protocols().stream()
                .filter(protocol -> protocol.names().contains(name))
                .findFirst()
                .orElseThrow(() -> new JsonParseException("its protocol, " + Sanitiser.quote(name)
                        + ", is not known; if a plug-in reads it, pass --plugin"));
    }

    private void note(Rule rule, String message) {
        Finding finding = Finding.of(rule, new Place(latest, null, null), null, message);
        analysis.inTurn(latest, report -> report.finding(finding));
    }
}
