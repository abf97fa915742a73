package dgmtap.trace;

import static java.util.Objects.requireNonNullElse;

import com.google.gson.JsonParseException;
import com.google.gson.stream.MalformedJsonException;
import dgmtap.analysis.Analysis;
import dgmtap.analysis.ReadResult;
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
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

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
    /** The findings of the last message, as text: a set of texts stays fast however their hashes collide. */
    private Set<String> carried = Set.of();
    /** Null until the summary has been read. */
    private Summary.@Nullable Traffic traffic;

    private TraceReader(TraceRecords records, Analysis analysis) {
        this.records = records;
        this.analysis = analysis;
        this.isWhole = !records.isFiltered();
    }

    /** Reads a trace to its end, or to where it is damaged. */
    public static ReadResult readAll(TraceRecords records, Analysis analysis) {
        return new TraceReader(records, analysis).readAll();
    }

    private ReadResult readAll() {
        try {
            for (TraceRecord record = records.next(); record != null; record = records.next()) {
                read(record);
            }
            return traffic == null
                    ? breakOff("it ends without a summary", false)
                    : new ReadResult(analysis.finish(traffic), null);
        } catch (EOFException e) {
            return breakOff("record " + records.count() + " is cut short", false);
        } catch (MalformedJsonException e) {
            return breakOff("record " + records.count() + " is not JSON, or is nested too deeply", true);
        } catch (JsonParseException | IOException e) {
            return breakOff("record " + records.count() + " cannot be read: " + e.getMessage(), true);
        }
    }

    private ReadResult breakOff(String problem, boolean isDamage) {
        String message = "the trace breaks off: " + problem;
        note(CommonRules.CAPTURE_TRUNCATED, message);
        Summary summary = analysis.finish(requireNonNullElse(traffic, new Summary.Traffic(latest.packet(), 0, 0)));
        return new ReadResult(summary, isDamage ? message : null);
    }

    private void read(TraceRecord record) {
        if (traffic != null) {
            throw new JsonParseException("it follows the summary; read each trace by itself");
        }
        switch (record.members().text("record")) {
            case "message" -> readMessage(record);
            case "finding" -> readFinding(record);
            case "summary" -> readSummary(record);
            case "header" -> throw new JsonParseException("it is a second header; read each trace by itself");
            default -> {
                // A later release may add kinds of record.
            }
        }
    }

    private void readSummary(TraceRecord summary) {
        traffic = SummaryJson.readTraffic(summary.members());
        isWhole &= summary.members().number("messages") == lastIndex;
        readEvents(summary);
        if (!isWhole) {
            note(
                    CommonRules.TRACE_PARTIAL,
                    "messages were left out of this trace, so the rest keep their recorded verdicts");
        }
    }

    private void readFinding(TraceRecord record) {
        readEvents(record);
        Finding finding = FindingJson.read(record.members());
        // What was found about the capture itself cannot be found again without it.
        if (isWhole ? finding.place().connection() == null : !carried.contains(finding.toString())) {
            analysis.inTurn(latest, report -> report.finding(finding));
        }
    }

    private void readMessage(TraceRecord record) {
        FrameEvent frame = EventJson.readFrame(record.members());
        Protocol protocol = protocolNamed(record.members().text("protocol"));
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
            carried = message.findings().stream().map(Finding::toString).collect(Collectors.toCollection(HashSet::new));
            analysis.inTurn(latest, report -> report.message(message));
        }
    }

    private void readEvents(TraceRecord record) {
        if (isWhole) {
            record.events().list().forEach(each -> analysis.inspect(protocolNamed(each.protocol()), each.event()));
        }
    }

    private Protocol protocolNamed(String name) {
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
