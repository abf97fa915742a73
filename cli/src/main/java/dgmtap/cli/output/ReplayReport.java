package dgmtap.cli.output;

import com.google.gson.stream.JsonWriter;
import dgmtap.analysis.Summary;
import dgmtap.cli.console.Printer;
import dgmtap.cli.console.Style;
import dgmtap.finding.Finding;
import dgmtap.finding.FindingText;
import dgmtap.finding.Severity;
import dgmtap.replay.Difference;
import dgmtap.replay.ReplayResult;
import dgmtap.replay.compare.Comparison;
import dgmtap.text.Words;
import dgmtap.trace.SafeJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * The result of a replay as text, JSON or JUnit XML.
 *
 * @param name the recording
 */
public record ReplayReport(String name, String upstream, ReplayResult result) {
    private static final int MAX_SHOWN = 20;

    public void print(Printer out, ReportFormat format) {
        switch (format) {
            case TEXT -> printText(out);
            case JSON -> out.raw(SafeJson.object("  ", this::writeJson) + "\n");
            case JUNIT -> out.raw(JunitReport.of("dgmtap replay " + name, testCases()));
        }
        out.flush();
    }

    private void printText(Printer out) {
        out.add(Style.STRONG, name).line(" to " + upstream + ": " + totals());
        result.notes().forEach(note -> out.paragraph(2, Style.FAINT, note));
        out.endLine();
        for (Difference difference :
                result.differences().stream().limit(MAX_SHOWN).toList()) {
            out.add(Style.BAD, title(difference))
                    .add(Style.STRONG, "  to " + difference.client() + times(difference.count()))
                    .add(Style.FAINT, "  " + difference.moment().packetName())
                    .endLine();
            details(difference).forEach(line -> out.paragraph(2, Style.PLAIN, line));
        }
        if (result.differences().size() > MAX_SHOWN) {
            out.line("and " + (result.differences().size() - MAX_SHOWN) + " more, listed by --format json");
        }
        for (Summary.FindingGroup group : result.findings()) {
            Finding finding = group.first();
            out.add(Style.of(finding.severity()), Words.label(finding.severity()) + " " + finding.code())
                    .add(Style.STRONG, "  " + finding.culprit() + times(group.count()))
                    .add(Style.FAINT, "  " + location(finding))
                    .endLine();
            out.paragraph(2, Style.PLAIN, FindingText.body(finding));
        }
        if (!result.differences().isEmpty() || !result.findings().isEmpty()) {
            out.endLine();
        }
        switch (result.verdict()) {
            case SAME -> out.add(Style.GOOD, "No differences.").endLine();
            case DIFFERENT ->
                out.add(Style.STRONG, faults() + ".")
                        .line(result.differences().size() > 1 ? " The later ones may follow from the first." : "");
            default -> out.add(Style.STRONG, "Inconclusive:").line(" " + result.doubt() + ".");
        }
    }

    private String totals() {
        return Words.count(result.connectionCount(), "connection") + ", " + Words.count(result.sentCount(), "message")
                + " sent, " + Words.number(result.comparedCount()) + " compared";
    }

    private String faults() {
        long errorCount = result.findings().stream()
                .filter(group -> group.first().severity() == Severity.ERROR)
                .count();
        return Words.count(result.differences().size(), "difference") + ", " + Words.count(errorCount, "broken rule");
    }

    private static String times(long count) {
        return count > 1 ? " ×" + Words.number(count) : "";
    }

    private static String title(Difference difference) {
        return (Words.label(difference.kind()) + " " + difference.type()).strip();
    }

    private static String location(Finding finding) {
        return "the replay's " + FindingText.location(finding);
    }

    private static List<String> details(Difference difference) {
        List<String> lines = new ArrayList<>();
        if (difference.changes().isEmpty()) {
            lines.add(difference.message());
        }
        for (Comparison.Change change : difference.changes()) {
            lines.add(change.path() + ": recorded " + change.recorded() + ", now " + change.live());
        }
        if (!difference.recordedFindings().isEmpty()) {
            lines.add("the recorded message broke a rule (" + String.join(", ", difference.recordedFindings())
                    + "), so this may be the fix");
        }
        return lines;
    }

    private void writeJson(JsonWriter json) throws IOException {
        json.name("file").value(name).name("upstream").value(upstream);
        json.name("verdict").value(Words.label(result.verdict()));
        json.name("doubt").value(result.doubt().isEmpty() ? null : result.doubt());
        json.name("connections").value(result.connectionCount());
        json.name("sent").value(result.sentCount()).name("compared").value(result.comparedCount());
        json.name("differences").beginArray();
        for (Difference difference : result.differences()) {
            write(json, difference);
        }
        json.endArray().name("findings").beginArray();
        for (Summary.FindingGroup group : result.findings()) {
            Finding finding = group.first();
            json.beginObject().name("code").value(finding.code());
            json.name("severity").value(Words.label(finding.severity()));
            json.name("message")
                    .value(FindingText.body(finding))
                    .name("section")
                    .value(finding.section());
            json.name("replay_packet").value(finding.place().moment().packet());
            json.name("count").value(group.count()).endObject();
        }
        writeTexts(json.endArray().name("notes"), result.notes());
    }

    private static void write(JsonWriter json, Difference difference) throws IOException {
        json.beginObject().name("kind").value(Words.label(difference.kind()));
        json.name("packet").value(difference.moment().packet());
        json.name("file").value(difference.moment().file());
        json.name("connection").value(difference.connection()).name("client").value(difference.client());
        json.name("type").value(difference.type().isEmpty() ? null : difference.type());
        json.name("message").value(difference.message()).name("fields").beginArray();
        for (Comparison.Change change : difference.changes()) {
            json.beginObject().name("path").value(change.path());
            json.name("recorded").value(change.recorded()).name("live").value(change.live());
            json.endObject();
        }
        writeTexts(json.endArray().name("recorded_findings"), difference.recordedFindings());
        json.name("count").value(difference.count()).endObject();
    }

    private static void writeTexts(JsonWriter json, List<String> texts) throws IOException {
        json.beginArray();
        for (String text : texts) {
            json.value(text);
        }
        json.endArray();
    }

    /** The first case is the verdict, so that a CI server can track it across runs. */
    private List<JunitReport.TestCase> testCases() {
        List<JunitReport.TestCase> cases = new ArrayList<>();
        List<String> lines = new ArrayList<>(List.of(totals()));
        lines.addAll(result.notes());
        cases.add(new JunitReport.TestCase(
                "dgmtap.replay",
                "same-as-recorded",
                result.verdict() == ReplayResult.Verdict.SAME
                        ? JunitReport.Result.SUCCESS_WITH_OUTPUT
                        : JunitReport.Result.FAILURE,
                result.doubt().isEmpty() ? faults() : result.doubt(),
                lines));
        for (Difference difference : result.differences()) {
            cases.add(new JunitReport.TestCase(
                    "dgmtap.difference",
                    title(difference) + " at " + difference.moment().packetName(),
                    JunitReport.Result.FAILURE,
                    difference.message(),
                    details(difference)));
        }
        for (Summary.FindingGroup group : result.findings()) {
            Finding finding = group.first();
            cases.add(new JunitReport.TestCase(
                    "dgmtap." + Words.label(finding.severity()),
                    finding.code(),
                    finding.severity() == Severity.ERROR
                            ? JunitReport.Result.FAILURE
                            : JunitReport.Result.SUCCESS_WITH_OUTPUT,
                    finding.message(),
                    List.of(FindingText.body(finding), location(finding))));
        }
        return cases;
    }
}
