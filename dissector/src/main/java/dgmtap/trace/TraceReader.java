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
import dgmtap.framing.PhasedFraming;
import dgmtap.framing.SlipTolerant;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Framing;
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
 * Feeds a trace to an analysis. A complete trace holds every event, so it is checked again like a capture.
 *
 * <p>If messages are missing, as after a filter, checking again would blame senders for what was left out. So from the
 * first missing message on, the recorded findings are reported instead.
 */
public final class TraceReader {
    private final TraceRecords records;
    private final Analysis analysis;
    private long lastIndex;
    private boolean isComplete;
    private Moment latest = new Moment(0, 0);
    /**
     * The findings of the last message. They are kept as strings, which a hash set handles fast even if hashes collide.
     */
    private Set<String> lastMessageFindings = Set.of();
    /** Null until the summary has been read. */
    private Summary.@Nullable Traffic traffic;

    private TraceReader(TraceRecords records, Analysis analysis) {
        this.records = records;
        this.analysis = analysis;
        this.isComplete = !records.isFiltered();
    }

    /** Reads a trace to its end or its first damage, and finishes the analysis. An I/O error counts as damage. */
    public static ReadResult readAll(TraceRecords records, Analysis analysis) {
        return new TraceReader(records, analysis).readAll();
    }

    private ReadResult readAll() {
        try {
            for (TraceRecord record = records.next(); record != null; record = records.next()) {
                read(record);
            }
            return traffic == null
                    ? finishEarly("it ends without a summary", false)
                    : new ReadResult(analysis.finish(traffic), null);
        } catch (EOFException e) {
            return finishEarly("record " + records.count() + " is cut short", false);
        } catch (MalformedJsonException e) {
            return finishEarly("record " + records.count() + " is not JSON, or is nested too deeply", true);
        } catch (JsonParseException | IOException e) {
            return finishEarly("record " + records.count() + " cannot be read: " + e.getMessage(), true);
        }
    }

    private ReadResult finishEarly(String problem, boolean isDamage) {
        String message = "the trace breaks off: " + problem;
        report(CommonRules.CAPTURE_TRUNCATED, message);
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
        isComplete &= summary.members().number("messages") == lastIndex;
        readEvents(summary);
        if (!isComplete) {
            report(
                    CommonRules.TRACE_PARTIAL,
                    "messages were left out of this trace, so the rest keep their recorded verdicts");
        }
    }

    private void readFinding(TraceRecord record) {
        readEvents(record);
        Finding finding = FindingJson.read(record.members());
        if (finding.code().equals(CommonRules.CAPTURES_UNRELATED.code())) {
            analysis.startAfresh();
        }
        // Checking again reproduces all findings but those about the capture file, which have no connection.
        if (isComplete ? finding.place().connection() == null : !lastMessageFindings.contains(finding.toString())) {
            analysis.enqueue(latest, report -> report.finding(finding));
        }
    }

    private void readMessage(TraceRecord record) {
        FrameEvent frame = EventJson.readFrame(record.members());
        Protocol protocol = protocolNamed(record.members().text("protocol"));
        if (!isOneFrame(frame, protocol, record.members())) {
            throw new JsonParseException("its \"raw\" is not one frame");
        }
        isComplete &= frame.number() == lastIndex + 1;
        readEvents(record);
        lastIndex = frame.number();
        latest = frame.moment();
        if (isComplete) {
            analysis.inspect(protocol, frame);
        } else {
            Message message = MessageJson.read(record, frame, protocol);
            lastMessageFindings =
                    message.findings().stream().map(Finding::toString).collect(Collectors.toCollection(HashSet::new));
            analysis.enqueue(latest, report -> report.message(message));
        }
    }

    private static boolean isOneFrame(FrameEvent frame, Protocol protocol, JsonObjectReader members) {
        int size = frame.bytes().size();
        if (protocol instanceof SlipTolerant tolerant && members.has("wrong_header") && members.flag("wrong_header")) {
            return size > 0 && size <= tolerant.maxFrameSize();
        }
        if (frame.isDatagram()) {
            return size > 0;
        }
        Framing framing = protocol.framing();
        return size > 0
                && size
                        == (framing instanceof PhasedFraming phased
                                ? phased.newSizer(frame.phase(), frame.sender()).frameSize(frame.bytes())
                                : framing.frameSize(frame.bytes()));
    }

    private void readEvents(TraceRecord record) {
        if (isComplete) {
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

    private void report(Rule rule, String message) {
        Finding finding = Finding.of(rule, new Place(latest, null, null), null, message);
        analysis.enqueue(latest, report -> report.finding(finding));
    }
}
