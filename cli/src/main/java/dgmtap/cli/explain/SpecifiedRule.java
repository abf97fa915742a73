package dgmtap.cli.explain;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/**
 * One rule of a specification, in our own words. The list is made with {@code docs/rules.md}, and has the same rows.
 *
 * @param protocol the name that the protocol's {@link dgmtap.cited.Specification} gives
 * @param sections where the specification states the rule
 * @param codes the findings that enforce it, if any
 */
record SpecifiedRule(String protocol, List<String> sections, String text, List<String> codes) {
    /** Reads the rules of all built-in protocols. */
    static List<SpecifiedRule> all() {
        try (InputStream in = requireNonNull(SpecifiedRule.class.getResourceAsStream("rules.tsv"))) {
            return new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .map(line -> line.split("\t", -1))
                    .map(cells -> new SpecifiedRule(cells[0], listOf(cells[1]), cells[3], listOf(cells[2])))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<String> listOf(String cell) {
        return cell.isEmpty() ? List.of() : List.of(cell.split(", ", -1));
    }

    /** Whether it is stated in this section, or in a section within it. */
    boolean isIn(String section) {
        return sections.stream().anyMatch(own -> own.equals(section) || own.startsWith(section + "."));
    }
}
