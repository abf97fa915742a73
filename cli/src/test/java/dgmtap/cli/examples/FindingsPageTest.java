package dgmtap.cli.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.cited.Specification;
import dgmtap.cli.explain.SpecificationPrinter;
import dgmtap.cli.protocols.AnalysisOptions;
import dgmtap.cli.testing.Run;
import dgmtap.finding.Severity;
import dgmtap.registry.BuiltInProtocols;
import dgmtap.text.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Test;

/** Makes the page of findings from the rules, and fails if the committed one differs. */
class FindingsPageTest {
    private static final Path PAGE = Run.ROOT.resolve("docs/findings.md");
    private static final String INTRODUCTION = """
            # Findings

            A finding is one broken rule. One cause gives one code, and what the capture does not show is never an
            error. `dgmtap explain CODE` prints a code's row, and every [rule](rules.md) that the code enforces.
            `dgmtap explain 3.7` prints the rules of a section. This page is made by `mvn verify -Ddgmtap.update`.

            A section such as §3.7 in a finding is one of its protocol's document. The sections in the tables below are
            DGMT's, in the numbering of revision 1.2.0.4.

            | Protocol | Document | Where it is published |
            |---|---|---|
            """;

    @Test
    void thePageIsCurrent() throws IOException {
        StringBuilder page = new StringBuilder(INTRODUCTION);
        for (Specification each : SpecificationPrinter.specifications()) {
            page.append("| %s | %s | %s |\n".formatted(each.protocol(), each.title(), each.source()));
        }
        for (Severity severity : Severity.values()) {
            String title = Words.label(severity);
            page.append("\n## ")
                    .append(title.toUpperCase(Locale.ROOT).charAt(0))
                    .append(title.substring(1))
                    .append("s\n\n");
            page.append("| Code | Section | Rule | Usual fix |\n|---|---|---|---|\n");
            AnalysisOptions.allRules(BuiltInProtocols.withDefaults()).stream()
                    .filter(rule -> rule.severity() == severity)
                    .forEach(rule -> page.append("| `%s` | %s | %s | %s |\n"
                            .formatted(rule.code(), rule.section(), rule.statement(), rule.usualFix())));
        }
        if (Boolean.getBoolean("dgmtap.update")) {
            Files.writeString(PAGE, page);
        }

        assertThat(PAGE).as("run: mvn verify -Ddgmtap.update").content(UTF_8).isEqualTo(page.toString());
    }
}
