package dgmtap.cli.output;

import dgmtap.analysis.Summary;
import dgmtap.finding.FindingText;
import dgmtap.finding.Rule;
import dgmtap.finding.Severity;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Results as JUnit XML. */
public final class JunitReport {
    private JunitReport() {}

    enum Result {
        SUCCESS,
        /** It passes, with something to read. */
        SUCCESS_WITH_OUTPUT,
        FAILURE,
        SKIPPED
    }

    record TestCase(String group, String name, Result result, String message, List<String> lines) {}

    /**
     * Returns the report of {@code check}. Each rule is one test case, so that a CI server can track it across runs.
     */
    public static String of(String name, Summary summary, List<Rule> rules, Severity failOn, boolean isIncomplete) {
        List<TestCase> cases = new ArrayList<>();
        if (isIncomplete) {
            cases.add(new TestCase("dgmtap.input", "incomplete", Result.FAILURE, ReportPrinter.INTERRUPTED, List.of()));
        }
        for (Rule rule : rules) {
            List<Summary.FindingGroup> findings = summary.findings().stream()
                    .filter(group -> group.first().code().equals(rule.code()))
                    .toList();
            String group = "dgmtap." + Words.label(rule.severity());
            if (!findings.isEmpty()) {
                List<String> lines = Stream.concat(
                                findings.stream().map(JunitReport::describe),
                                Stream.of("Usual fix: " + rule.usualFix()))
                        .toList();
                Result result = rule.severity().isAtLeast(failOn) ? Result.FAILURE : Result.SUCCESS_WITH_OUTPUT;
                cases.add(new TestCase(
                        group, rule.code(), result, findings.get(0).first().message(), lines));
            } else if (rule.severity() != Severity.NOTE) {
                Result result = summary.messages() == 0 ? Result.SKIPPED : Result.SUCCESS;
                cases.add(new TestCase(group, rule.code(), result, "the input holds no messages", List.of()));
            }
        }
        return of("dgmtap check " + name, cases);
    }

    private static String describe(Summary.FindingGroup group) {
        return FindingText.body(group.first()) + " (" + Words.count(group.count(), "time") + "; first in "
                + FindingText.location(group.first()) + ")";
    }

    public static String of(String suite, List<TestCase> cases) {
        try {
            StringWriter text = new StringWriter();
            write(XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text), suite, cases);
            return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + text + "\n";
        } catch (XMLStreamException e) {
            throw new IllegalStateException(e);
        }
    }

    private static void write(XMLStreamWriter xml, String suite, List<TestCase> cases) throws XMLStreamException {
        xml.writeStartElement("testsuite");
        xml.writeAttribute("name", Sanitiser.clean(suite));
        xml.writeAttribute("tests", Integer.toString(cases.size()));
        xml.writeAttribute("failures", count(cases, Result.FAILURE));
        xml.writeAttribute("errors", "0");
        xml.writeAttribute("skipped", count(cases, Result.SKIPPED));
        for (TestCase each : cases) {
            xml.writeCharacters("\n  ");
            xml.writeStartElement("testcase");
            xml.writeAttribute("classname", each.group);
            xml.writeAttribute("name", each.name);
            if (each.result == Result.SKIPPED) {
                xml.writeEmptyElement("skipped");
                xml.writeAttribute("message", Sanitiser.clean(each.message));
            } else if (each.result != Result.SUCCESS) {
                writeDetails(xml, each);
            }
            xml.writeEndElement();
        }
        xml.writeCharacters("\n");
        xml.writeEndElement();
        xml.close();
    }

    private static String count(List<TestCase> cases, Result result) {
        return Long.toString(
                cases.stream().filter(each -> each.result == result).count());
    }

    private static void writeDetails(XMLStreamWriter xml, TestCase each) throws XMLStreamException {
        xml.writeStartElement(each.result == Result.FAILURE ? "failure" : "system-out");
        if (each.result == Result.FAILURE) {
            xml.writeAttribute("type", each.name);
            xml.writeAttribute("message", Sanitiser.clean(each.message));
        }
        xml.writeCharacters(each.lines.stream().map(Sanitiser::clean).collect(Collectors.joining("\n")));
        xml.writeEndElement();
    }
}
