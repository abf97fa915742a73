package dgmtap.cli.explain;

import dgmtap.cited.Specification;
import dgmtap.cli.console.Printer;
import dgmtap.cli.console.Style;
import dgmtap.protocol.Protocol;
import dgmtap.registry.BuiltInProtocols;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Says which documents the section numbers belong to, and prints the rules that they state. */
public final class SpecificationPrinter {
    private final Printer out;

    public SpecificationPrinter(Printer out) {
        this.out = out;
    }

    /** Returns the documents of the built-in protocols. */
    public static List<Specification> specifications() {
        return specificationsOf(protocol -> true);
    }

    /** Returns the document that defines the built-in protocol with this name. */
    public static Optional<Specification> specificationOf(String name) {
        return specificationsOf(protocol -> protocol.names().contains(name)).stream()
                .findFirst();
    }

    private static List<Specification> specificationsOf(Predicate<Protocol> isWanted) {
        return BuiltInProtocols.withDefaults().stream()
                .filter(isWanted)
                .filter(Specification.Source.class::isInstance)
                .map(protocol -> ((Specification.Source) protocol).specification())
                .toList();
    }

    /** Prints the title of each document that defines one of the protocols with these names. */
    public void printTitles(Collection<String> protocolNames) {
        for (Specification each :
                specificationsOf(protocol -> !Collections.disjoint(protocol.names(), protocolNames))) {
            out.paragraph(0, Style.FAINT, "§ for " + each.protocol() + ": " + each.title() + ". " + each.source());
        }
    }

    /** Prints the rules that a finding code enforces, each document's after an empty line. */
    public void printRulesOfCode(String code) {
        print(rule -> rule.codes().contains(code));
    }

    /** Prints the rules of the section with this number in each document, and returns whether there are any. */
    public boolean printRulesOfSection(String section) {
        return print(rule -> rule.isIn(section));
    }

    private boolean print(Predicate<SpecifiedRule> isWanted) {
        List<SpecifiedRule> wanted =
                SpecifiedRule.all().stream().filter(isWanted).toList();
        for (Specification document : specifications()) {
            List<SpecifiedRule> rules = wanted.stream()
                    .filter(rule -> rule.protocol().equals(document.protocol()))
                    .toList();
            if (!rules.isEmpty()) {
                print(document, rules);
            }
        }
        return !wanted.isEmpty();
    }

    private void print(Specification document, List<SpecifiedRule> rules) {
        out.endLine();
        out.paragraph(0, Style.STRONG, document.protocol() + ": " + document.title());
        out.paragraph(2, Style.FAINT, document.source());
        List<String> previous = List.of();
        for (SpecifiedRule rule : rules) {
            if (!rule.sections().equals(previous)) {
                out.paragraph(2, Style.NAME, "section " + String.join(", ", rule.sections()));
            }
            out.paragraph(4, Style.PLAIN, rule.text());
            previous = rule.sections();
        }
    }
}
