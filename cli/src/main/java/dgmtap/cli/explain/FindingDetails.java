package dgmtap.cli.explain;

import dgmtap.bytes.ByteRange;
import dgmtap.cited.CitedMessages;
import dgmtap.cited.SecretBytes;
import dgmtap.cli.console.Printer;
import dgmtap.cli.console.Style;
import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.finding.Rule;
import dgmtap.finding.Severity;
import dgmtap.protocol.Message;
import dgmtap.text.Columns;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Prints what follows a finding's sentence: its bytes, what was expected, its evidence and the usual fix. */
public final class FindingDetails {
    private static final int INDENT = 2;
    private static final int LABEL_COLUMNS = 10;
    private static final int MAX_VALUE_COLUMNS = 200;

    private final CitedMessages messages;
    private final List<Rule> rules;
    private final Severity threshold;

    /** Creates the details of the findings that are at least as serious as {@code threshold}. */
    public FindingDetails(CitedMessages messages, List<Rule> rules, Severity threshold) {
        this.messages = messages;
        this.rules = rules;
        this.threshold = threshold;
    }

    /** Whether this finding is serious enough to have details. */
    public boolean covers(Finding finding) {
        return finding.severity().isAtLeast(threshold);
    }

    public void print(Printer out, Finding finding) {
        if (finding.place().messageIndex() != null) {
            Optional<Message> message = heading(out, finding.place(), "");
            message.ifPresent(each -> excerpt(out, each, finding.range()).print(Style.of(finding.severity()), '^'));
        }
        if (finding.expected() != null && finding.found() != null) {
            labelled(out, "expected:", Columns.cut(Sanitiser.clean(finding.expected()), MAX_VALUE_COLUMNS));
            labelled(out, "found:", Columns.cut(Sanitiser.clean(finding.found()), MAX_VALUE_COLUMNS));
        }
        for (Evidence evidence : finding.evidence()) {
            heading(out, evidence.place(), ", " + evidence.role())
                    .filter(message -> evidence.range() != null)
                    .ifPresent(
                            message -> excerpt(out, message, evidence.range()).print(Style.NAME, '-'));
        }
        rules.stream()
                .filter(rule ->
                        rule.code().equals(finding.code()) && !rule.usualFix().isEmpty())
                .findFirst()
                .ifPresent(rule -> labelled(out, "fix:", rule.usualFix()));
    }

    /** Prints a line that names the message at a place, and returns that message if it was kept. */
    private Optional<Message> heading(Printer out, Place place, String role) {
        Optional<Message> message = messages.at(place);
        String description = message.map(each -> ": " + each.type() + ", " + each.sender() + " > " + each.recipient()
                        + ", " + Words.count(each.frame().bytes().size(), "byte"))
                .orElse(place.messageIndex() == null ? "" : ": not kept; dgmtap read -x shows it");
        out.paragraph(INDENT, Style.FAINT, place.moment().packetName() + role + description);
        return message;
    }

    private static HexExcerpt excerpt(Printer out, Message message, @Nullable ByteRange marked) {
        return new HexExcerpt(out, message.frame().bytes(), SecretBytes.of(message), marked);
    }

    private static void labelled(Printer out, String label, String text) {
        String first = label;
        for (String line : Columns.wrap(Sanitiser.clean(text), out.columns() - INDENT - LABEL_COLUMNS)) {
            out.add(" ".repeat(INDENT)).cell(Style.STRONG, first, LABEL_COLUMNS).line(line);
            first = "";
        }
    }
}
