package dgmtap.cli.output;

import static java.util.Objects.requireNonNullElse;

import dgmtap.analysis.Summary;
import dgmtap.cli.console.Printer;
import dgmtap.cli.console.Style;
import dgmtap.cli.explain.FindingDetails;
import dgmtap.cli.explain.SpecificationPrinter;
import dgmtap.finding.Finding;
import dgmtap.finding.FindingText;
import dgmtap.finding.Severity;
import dgmtap.protocol.GameResult;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.text.Columns;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The report of {@code check}. Its length is bounded, however many findings there are. */
public final class ReportPrinter {
    private static final int LABEL_COLUMNS = 14;

    static final String INTERRUPTED = "reading was interrupted, and the rest of the input was not checked";

    private static final int MAX_GAMES = 2;
    private static final int MAX_FINDINGS = 10;
    private static final int MAX_CULPRITS = 4;

    private final Printer out;
    private final @Nullable FindingDetails details;

    public ReportPrinter(Printer out) {
        this(out, null);
    }

    /** Creates a report in which serious findings have their bytes, evidence and usual fix, unless that is null. */
    public ReportPrinter(Printer out, @Nullable FindingDetails details) {
        this.out = out;
        this.details = details;
    }

    /** Prints the summary under this name. {@code verified} is false if signatures were skipped on request. */
    public void print(String name, Summary summary, boolean verified) {
        Summary.Traffic traffic = summary.traffic();
        out.add(Style.STRONG, name)
                .line(": " + Words.count(traffic.packets(), "packet") + ", "
                        + Words.count(summary.messages(), "message"));
        if (summary.messages() > 0) {
            connections(summary);
        }
        if (!summary.signatures().isEmpty()) {
            label("Signatures").line(counts(summary.signaturesByVerdict()) + (verified ? "" : " (--no-verify)"));
            if (verified && summary.signatureCount(SignatureVerdict.UNVERIFIABLE) > 0) {
                label("").line("(to verify one, the capture must show its signer's key, from the server)");
            }
            label("Round hashes").line(counts(summary.hashes().byVerdict()));
        }
        games(summary);
        findings(summary);
    }

    /** Adds a last line that says that reading was interrupted. */
    public void markIncomplete() {
        out.add(Style.STRONG, "Incomplete:").line(" " + INTERRUPTED + ".");
    }

    private Printer label(String text) {
        return out.cell(Style.FAINT, text, LABEL_COLUMNS);
    }

    private static String counts(Map<String, Long> counts) {
        return counts.entrySet().stream()
                .map(count -> Words.number(count.getValue()) + " " + count.getKey())
                .collect(Collectors.joining(", "));
    }

    /** One line for each protocol and revision. */
    private void connections(Summary summary) {
        Map<String, List<String>> byKind = new LinkedHashMap<>();
        for (Summary.Conversation each : summary.conversations()) {
            byKind.computeIfAbsent((each.protocol() + " " + each.revision()).strip(), any -> new ArrayList<>())
                    .add(each.initiator() + " > " + each.acceptor());
        }
        String label = "Connections";
        for (Map.Entry<String, List<String>> kind : byKind.entrySet()) {
            int freeColumns = out.columns() - LABEL_COLUMNS - kind.getKey().length() - 2;
            int limit = kind.getValue().size();
            while (limit > 1 && Columns.width(joinFirst(kind.getValue(), limit)) > freeColumns) {
                limit--;
            }
            label(label).line(kind.getKey() + ": " + joinFirst(kind.getValue(), limit));
            label = "";
        }
        long unlisted = summary.conversationCount() - summary.conversations().size();
        long others = summary.traffic().tcpConnections() - summary.conversationCount();
        if (unlisted > 0 || others > 0) {
            label("")
                    .line(Stream.of(
                                    unlisted > 0 ? Words.number(unlisted) + " more of these" : "",
                                    others > 0 ? Words.count(others, "other TCP connection") + " without messages" : "")
                            .filter(part -> !part.isEmpty())
                            .collect(Collectors.joining(", and ")));
        }
    }

    private static String joinFirst(List<String> items, int limit) {
        String shown = items.stream().limit(limit).collect(Collectors.joining(", "));
        return items.size() > limit ? shown + " and " + (items.size() - limit) + " more" : shown;
    }

    private void games(Summary summary) {
        for (GameResult game : summary.games().stream().limit(MAX_GAMES).toList()) {
            label("Game").line(game.name());
            new BoardPrinter(out).print(game.players());
        }
        long more = summary.games().size() + summary.omittedGames() - MAX_GAMES;
        if (more > 0) {
            label("").line("and " + Words.count(more, "more game") + ", listed by --format json");
        }
    }

    /**
     * Prints one entry for each code and topic, with all its culprits and the text of its first occurrence. The most
     * serious entries are chosen, and printed in the order of their packets.
     */
    private void findings(Summary summary) {
        Map<List<String>, List<Summary.FindingGroup>> entries = summary.findings().stream()
                .collect(Collectors.groupingBy(
                        group -> List.of(group.first().code(), group.first().topic()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        out.endLine();
        List<List<Summary.FindingGroup>> shown = entries.values().stream()
                .limit(MAX_FINDINGS)
                .sorted(Comparator.comparingLong(
                        groups -> groups.get(0).first().place().moment().position()))
                .toList();
        for (int i = 0; i < shown.size(); i++) {
            if (i > 0 && (hasDetails(shown.get(i - 1)) || hasDetails(shown.get(i)))) {
                out.endLine();
            }
            entry(shown.get(i));
        }
        List<String> rest = entries.keySet().stream()
                .skip(MAX_FINDINGS)
                .map(key -> key.get(0))
                .distinct()
                .toList();
        if (!rest.isEmpty()) {
            out.paragraph(0, Style.PLAIN, "Also, listed by --format json: " + String.join(", ", rest));
        }
        if (entries.isEmpty()) {
            out.add(Style.GOOD, "No findings.").endLine();
            return;
        }
        String totals = Stream.of(Severity.values())
                .map(severity -> Words.count(
                        entries.values().stream()
                                .filter(e -> e.get(0).first().severity() == severity)
                                .count(),
                        Words.label(severity)))
                .collect(Collectors.joining(", "));
        out.endLine();
        out.add(Style.STRONG, totals + ".").line(" For a rule in full: dgmtap explain CODE");
        if (shown.stream().anyMatch(groups -> !groups.get(0).first().section().isEmpty())) {
            new SpecificationPrinter(out).printTitles(summary.protocols().keySet());
        }
    }

    private boolean hasDetails(List<Summary.FindingGroup> groups) {
        return details != null && details.covers(groups.get(0).first());
    }

    private void entry(List<Summary.FindingGroup> groups) {
        Finding first = groups.get(0).first();
        List<String> culprits = groups.stream()
                .map(group -> (requireNonNullElse(group.first().culprit(), "")
                                + (group.count() > 1 ? " ×" + Words.number(group.count()) : ""))
                        .strip())
                .filter(text -> !text.isEmpty())
                .toList();
        out.add(Style.of(first.severity()), Words.label(first.severity()) + " " + first.code());
        out.add(Style.STRONG, culprits.isEmpty() ? "" : "  " + joinFirst(culprits, MAX_CULPRITS));
        out.add(Style.FAINT, "  " + FindingText.location(first)).endLine();
        if (details != null && details.covers(first)) {
            out.paragraph(2, Style.PLAIN, first.message());
            details.print(out, first);
        } else {
            out.paragraph(2, Style.PLAIN, FindingText.body(first));
        }
    }
}
