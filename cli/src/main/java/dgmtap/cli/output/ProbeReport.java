package dgmtap.cli.output;

import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Printer;
import dgmtap.cli.console.Style;
import dgmtap.probe.CaseLabel;
import dgmtap.probe.CaseResult;
import dgmtap.probe.Outcome;
import dgmtap.text.Words;
import dgmtap.trace.SafeJson;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The results of a probe: as text while they come, or as JSON or JUnit XML at the end. */
public final class ProbeReport {
    private static final int OUTCOME_COLUMNS = 9;
    private static final int ID_COLUMNS = 26;
    private static final int INDENT = 2 + OUTCOME_COLUMNS;
    private static final int SHOWN_STEPS = 6;

    private final Printer out;
    private final ReportFormat format;
    private final List<CaseResult> results = new ArrayList<>();
    private String section = "";

    public ProbeReport(Printer out, ReportFormat format) {
        this.out = out;
        this.format = format;
    }

    public void list(List<CaseLabel> labels) {
        for (CaseLabel label : labels) {
            heading(label)
                    .cell(Style.PLAIN, label.id(), ID_COLUMNS)
                    .line(label.statement() + (label.isSlow() ? " (slow)" : ""));
        }
        out.flush();
    }

    private Printer heading(CaseLabel label) {
        if (!label.section().equals(section)) {
            section = label.section();
            out.add(Style.STRONG, section).endLine();
        }
        return out.add("  ");
    }

    public void add(CaseResult result) {
        results.add(result);
        if (format != ReportFormat.TEXT) {
            return;
        }
        Outcome outcome = result.outcome();
        Style style = outcome.isFailure() ? Style.BAD : outcome == Outcome.PASSED ? Style.GOOD : Style.WARNING;
        heading(result.label())
                .cell(style, outcome.isFailure() ? outcome.name() : word(outcome), OUTCOME_COLUMNS)
                .cell(Style.FAINT, result.label().id(), ID_COLUMNS)
                .line(result.label().statement());
        if (outcome == Outcome.NOT_RUN) {
            out.paragraph(INDENT, Style.FAINT, result.found());
        } else if (outcome != Outcome.PASSED) {
            List<CaseResult.Step> steps = result.transcript();
            steps.subList(Math.max(0, steps.size() - SHOWN_STEPS), steps.size())
                    .forEach(step -> out.paragraph(INDENT, Style.FAINT, step.text()));
            out.paragraph(INDENT, Style.PLAIN, "expected " + result.expected());
            out.paragraph(INDENT, Style.STRONG, "found " + result.found());
        }
        out.flush();
    }

    private static String word(Outcome outcome) {
        return Words.label(outcome).replace('-', ' ');
    }

    private long count(Outcome outcome) {
        return results.stream().filter(result -> result.outcome() == outcome).count();
    }

    /** Prints the totals or the whole document, and returns the exit status. It is a failure if no case ran. */
    public int finish(String subject, Optional<String> revision) {
        switch (format) {
            case TEXT -> {
                out.endLine();
                suggestResuming();
                out.add(Style.STRONG, Words.count(results.size(), "case") + ": ")
                        .line(Stream.of(Outcome.values())
                                .filter(outcome -> count(outcome) > 0 || outcome == Outcome.PASSED)
                                .map(outcome -> count(outcome) + " "
                                        + (outcome == Outcome.WARNING ? "with a warning" : word(outcome)))
                                .collect(Collectors.joining(", ")));
            }
            case JSON -> out.raw(json(subject, revision) + "\n");
            case JUNIT ->
                out.raw(JunitReport.of(
                        "dgmtap probe " + subject,
                        results.stream().map(ProbeReport::testCase).toList()));
        }
        out.flush();
        if (results.stream().anyMatch(result -> result.outcome().isFailure())) {
            return ExitStatus.FOUND_ERROR;
        }
        return count(Outcome.NOT_RUN) == results.size() ? ExitStatus.FAILED : ExitStatus.OK;
    }

    private void suggestResuming() {
        results.stream()
                .dropWhile(result -> result.outcome() != Outcome.CRASHED)
                .skip(1)
                .findFirst()
                .filter(next -> next.outcome() == Outcome.NOT_RUN)
                .ifPresent(next -> out.line("To try the rest, start both again and add --from "
                        + next.label().id()));
    }

    private String json(String subject, Optional<String> revision) {
        return SafeJson.object("  ", json -> {
            json.name("subject").value(subject).name("revision").value(revision.orElse(null));
            json.name("outcomes").beginObject();
            for (Outcome outcome : Outcome.values()) {
                json.name(Words.label(outcome)).value(count(outcome));
            }
            json.endObject().name("cases").beginArray();
            for (CaseResult result : results) {
                CaseLabel label = result.label();
                json.beginObject().name("id").value(label.id()).name("section").value(label.section());
                json.name("statement").value(label.statement()).name("outcome").value(Words.label(result.outcome()));
                json.name("expected").value(result.expected()).name("found").value(result.found());
                json.name("transcript").beginArray();
                for (CaseResult.Step step : result.transcript()) {
                    json.beginObject()
                            .name("text")
                            .value(step.text())
                            .name("raw")
                            .value(step.bytes().hex())
                            .endObject();
                }
                json.endArray().endObject();
            }
            json.endArray();
        });
    }

    private static JunitReport.TestCase testCase(CaseResult result) {
        Outcome outcome = result.outcome();
        JunitReport.Result junitResult = outcome.isFailure()
                ? JunitReport.Result.FAILURE
                : outcome == Outcome.NOT_RUN
                        ? JunitReport.Result.SKIPPED
                        : outcome == Outcome.WARNING
                                ? JunitReport.Result.SUCCESS_WITH_OUTPUT
                                : JunitReport.Result.SUCCESS;
        String message = outcome == Outcome.NOT_RUN
                ? result.found()
                : "expected " + result.expected() + ", found " + result.found();
        List<String> lines = Stream.concat(result.transcript().stream().map(CaseResult.Step::text), Stream.of(message))
                .toList();
        return new JunitReport.TestCase(result.label().section(), result.label().id(), junitResult, message, lines);
    }
}
