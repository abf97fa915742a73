package dgmtap.cli;

import dgmtap.analysis.Summary;
import dgmtap.finding.FindingText;
import dgmtap.finding.Rule;
import dgmtap.finding.Severity;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** The summary as JUnit XML: one test case for each rule, so that a CI's history of each stays in one place. */
final class JunitReport {
    private JunitReport() {}

    private record Case(Rule rule, List<Summary.FindingGroup> findings, boolean fails, boolean isSkipped) {}

    static String of(String name, Summary summary, List<Rule> rules, Severity failOn) {
        List<Case> cases = new ArrayList<>();
        for (Rule rule : rules) {
            List<Summary.FindingGroup> findings = summary.findings().stream()
                    .filter(group -> group.first().code().equals(rule.code()))
                    .toList();
            if (rule.severity() != Severity.NOTE || !findings.isEmpty()) {
                boolean fails = !findings.isEmpty() && rule.severity().isAtLeast(failOn);
                cases.add(new Case(rule, findings, fails, findings.isEmpty() && summary.messages() == 0));
            }
        }
        try {
            StringWriter text = new StringWriter();
            write(XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text), name, cases);
            return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + text + "\n";
        } catch (XMLStreamException e) {
            throw new IllegalStateException(e);
        }
    }

    private static void write(XMLStreamWriter xml, String name, List<Case> cases) throws XMLStreamException {
        xml.writeStartElement("testsuite");
        xml.writeAttribute("name", Sanitiser.clean("dgmtap check " + name));
        xml.writeAttribute("tests", Integer.toString(cases.size()));
        xml.writeAttribute(
                "failures", Long.toString(cases.stream().filter(Case::fails).count()));
        xml.writeAttribute("errors", "0");
        xml.writeAttribute(
                "skipped", Long.toString(cases.stream().filter(Case::isSkipped).count()));
        for (Case each : cases) {
            xml.writeCharacters("\n  ");
            xml.writeStartElement("testcase");
            xml.writeAttribute("classname", "dgmtap." + Words.label(each.rule.severity()));
            xml.writeAttribute("name", each.rule.code());
            if (each.isSkipped) {
                xml.writeEmptyElement("skipped");
                xml.writeAttribute("message", "the input holds no messages");
            } else if (!each.findings.isEmpty()) {
                writeFindings(xml, each);
            }
            xml.writeEndElement();
        }
        xml.writeCharacters("\n");
        xml.writeEndElement();
        xml.close();
    }

    private static void writeFindings(XMLStreamWriter xml, Case each) throws XMLStreamException {
        xml.writeStartElement(each.fails ? "failure" : "system-out");
        if (each.fails) {
            xml.writeAttribute("type", each.rule.code());
            xml.writeAttribute(
                    "message", Sanitiser.clean(each.findings.get(0).first().message()));
        }
        for (Summary.FindingGroup group : each.findings) {
            String where = " (" + Words.count(group.count(), "time") + "; first in "
                    + FindingText.location(group.first()) + ")";
            xml.writeCharacters(Sanitiser.clean(FindingText.body(group.first()) + where) + "\n");
        }
        xml.writeCharacters("Usual fix: " + each.rule.usualFix());
        xml.writeEndElement();
    }
}
