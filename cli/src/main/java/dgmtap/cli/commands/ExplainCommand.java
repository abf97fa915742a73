package dgmtap.cli.commands;

import dgmtap.cli.console.Console;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Failure;
import dgmtap.cli.console.Printer;
import dgmtap.cli.console.Style;
import dgmtap.cli.explain.SpecificationPrinter;
import dgmtap.cli.protocols.AnalysisOptions;
import dgmtap.cli.protocols.Plugins;
import dgmtap.finding.Rule;
import dgmtap.protocol.Protocol;
import dgmtap.registry.BuiltInProtocols;
import dgmtap.text.Columns;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "explain",
        header = "Give the rule behind a finding code or a section number, and the usual fix.",
        footerHeading = "%nExamples:%n",
        footer = {"  dgmtap explain signature-encoding", "  dgmtap explain 3.7"})
final class ExplainCommand implements Callable<Integer> {
    private static final int CODE_COLUMNS = 22;
    private static final int SEVERITY_COLUMNS = 9;

    private final Console console;

    @Parameters(
            paramLabel = "CODE",
            arity = "0..1",
            description = "A finding code, or a section such as 3.7. Without one, all codes are listed.")
    private @Nullable String code;

    @Option(names = "--plugin", paramLabel = "PLUGIN", description = "Know this plug-in's codes too.")
    private List<Path> plugins = new ArrayList<>();

    ExplainCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Printer out = console.printer();
        List<Protocol> protocols = new ArrayList<>(BuiltInProtocols.withDefaults());
        plugins.forEach(plugin -> protocols.addAll(Plugins.load(plugin, protocols)));
        List<Rule> rules = AnalysisOptions.allRules(protocols);
        if (code == null) {
            rules.forEach(rule -> list(out, rule));
        } else if (code.matches("§?\\d+(\\.\\d+)*")) {
            explainSection(out, code.replace("§", ""));
        } else {
            explain(out, find(code, rules));
        }
        out.flush();
        return ExitStatus.OK;
    }

    private static void explainSection(Printer out, String section) {
        if (!new SpecificationPrinter(out).printRulesOfSection(section)) {
            throw new Failure("no specification has rules in a section " + section);
        }
    }

    private static Rule find(String code, List<Rule> rules) {
        return rules.stream()
                .filter(rule -> rule.code().equalsIgnoreCase(code))
                .findFirst()
                .orElseThrow(() -> {
                    String hint = Words.nearest(
                                    code, rules.stream().map(Rule::code).toList())
                            .map(near -> "did you mean " + near + "?")
                            .orElse("dgmtap explain lists them all");
                    return new Failure("there is no finding " + Sanitiser.quote(code) + "; " + hint);
                });
    }

    private static void list(Printer out, Rule rule) {
        out.cell(Style.STRONG, rule.code(), CODE_COLUMNS);
        out.cell(Style.of(rule.severity()), Words.label(rule.severity()), SEVERITY_COLUMNS);
        out.line(Columns.cut(rule.statement(), out.columns() - CODE_COLUMNS - SEVERITY_COLUMNS));
    }

    private static void explain(Printer out, Rule rule) {
        out.add(Style.STRONG, rule.code()).add("  ").add(Style.of(rule.severity()), Words.label(rule.severity()));
        out.line(rule.section().isEmpty() ? "" : "  DGMT specification, section " + rule.section());
        out.endLine();
        out.paragraph(2, Style.PLAIN, rule.statement());
        out.endLine();
        out.paragraph(2, Style.PLAIN, "Usual fix: " + rule.usualFix());
        new SpecificationPrinter(out).printRulesOfCode(rule.code());
    }
}
