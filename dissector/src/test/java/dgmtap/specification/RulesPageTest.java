package dgmtap.specification;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dominate.DominateProtocol;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Rule;
import dgmtap.finding.Severity;
import dgmtap.protocol.Protocol;
import dgmtap.registry.BuiltInProtocols;
import dgmtap.rtype.RtypeProtocol;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Makes the page of the specifications' rules from their rows, and compares the rows with the finding codes. */
class RulesPageTest {
    private static final Path PAGE = Path.of(System.getProperty("dgmtap.root"), "docs/rules.md");
    /** The same rows, for {@code dgmtap explain}. */
    private static final Path RESOURCE =
            Path.of(System.getProperty("dgmtap.root"), "cli/src/main/resources/dgmtap/cli/explain/rules.tsv");

    private static final String INTRODUCTION = """
            # The rules of the specifications

            Each row is one rule, with the [findings](findings.md) that enforce it, or the reason why no capture can
            show that it was broken. DGMT's sections are those of revision 1.2.0.4. This page is made from the test
            package `dgmtap.specification` by `mvn verify -Ddgmtap.update`.
            """;

    static final List<Table> TABLES = List.of(
            new Table(
                    "DGMT",
                    new DgmtProtocol(DgmtOptions.DEFAULTS),
                    List.of(DgmtFramingRows.ALL, DgmtLobbyRows.ALL, DgmtPeerLinkRows.ALL, DgmtGameRows.ALL)),
            new Table("Dominate", new DominateProtocol(), List.of(DominateRows.ALL)),
            new Table("R-Type", new RtypeProtocol(ByteOrder.BIG_ENDIAN), List.of(RtypeRows.ALL)));

    /** The rules of one protocol, in one list for each subject. */
    record Table(String title, Protocol protocol, List<List<RuleRow>> subjects) {
        Stream<RuleRow> rows() {
            return subjects.stream().flatMap(List::stream).sorted(RuleRow.BY_SECTION);
        }

        List<String> codes() {
            return rows().flatMap(row -> row.codes().stream()).distinct().toList();
        }

        @Override
        public String toString() {
            return title;
        }
    }

    @Test
    void thePageIsCurrent() throws IOException {
        String page =
                INTRODUCTION + TABLES.stream().map(RulesPageTest::markdown).collect(joining());
        if (Boolean.getBoolean("dgmtap.update")) {
            Files.writeString(PAGE, page);
        }

        assertThat(PAGE).as("run: mvn verify -Ddgmtap.update").content(UTF_8).isEqualTo(page);
    }

    @Test
    void theRulesThatExplainPrintsAreCurrent() throws IOException {
        String rows = TABLES.stream()
                .flatMap(table -> table.rows()
                        .map(row -> String.join(
                                "\t", table.title, row.section(), String.join(", ", row.codes()), row.rule())))
                .collect(joining("\n", "", "\n"));
        if (Boolean.getBoolean("dgmtap.update")) {
            Files.writeString(RESOURCE, rows);
        }
        assertThat(RESOURCE)
                .as("run: mvn verify -Ddgmtap.update")
                .content(UTF_8)
                .isEqualTo(rows);
    }

    @Test
    void everyProtocolHasATable() {
        assertThat(TABLES.stream().map(table -> table.protocol.names()))
                .containsExactlyElementsOf(BuiltInProtocols.withDefaults().stream()
                        .map(Protocol::names)
                        .toList());
    }

    @ParameterizedTest
    @FieldSource("TABLES")
    void rowsNameOnlyCodesThatTheirProtocolHas(Table table) {
        Stream<Rule> rules = Stream.concat(CommonRules.ALL.stream(), table.protocol.rules().stream());

        assertThat(table.codes()).isSubsetOf(rules.map(Rule::code).toList());
    }

    @ParameterizedTest
    @FieldSource("TABLES")
    void everyErrorAndWarningOfAProtocolIsInARow(Table table) {
        Stream<String> codes = table.protocol.rules().stream()
                .filter(rule -> rule.severity() != Severity.NOTE)
                .map(Rule::code);

        assertThat(codes).isSubsetOf(table.codes());
    }

    private static String markdown(Table table) {
        return "\n## " + table.title + "\n\n| Section | Rule | Findings, or why there are none |\n|---|---|---|\n"
                + table.rows().map(RulesPageTest::markdown).collect(joining());
    }

    private static String markdown(RuleRow row) {
        String codes = row.codes().stream().map(code -> "`" + code + "`").collect(joining(", "));
        return Stream.of(row.section(), row.rule(), codes + row.reason())
                .map(cell -> cell.replace("|", "\\|"))
                .collect(joining(" | ", "| ", " |\n"));
    }
}
