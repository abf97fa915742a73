package dgmtap.cli.html;

import dgmtap.analysis.Summary;
import dgmtap.analysis.Summary.FindingGroup;
import dgmtap.cited.CitedMessages;
import dgmtap.finding.Finding;
import dgmtap.finding.Rule;
import dgmtap.text.Words;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The report of {@code check} as one HTML page. Create it before the input is read, and call {@link #of} after. */
public final class HtmlReport {
    private static final int MAX_LISTED_FINDINGS = 200;
    private static final int MAX_FULL_FINDINGS = 40;
    private static final int MAX_NAMED_FILES = 4;
    private static final int MAX_CONNECTIONS = 20;

    private final CitedMessages cited;
    private final Map<String, Rule> rules = new HashMap<>();
    private final boolean showsSecrets;
    private final FileNames files = new FileNames();

    public HtmlReport(CitedMessages cited, List<Rule> rules, boolean showsSecrets) {
        this.cited = cited;
        this.showsSecrets = showsSecrets;
        rules.forEach(rule -> this.rules.putIfAbsent(rule.code(), rule));
        cited.keepNeighbours();
    }

    /** Returns the whole page. */
    public String of(Summary summary, Scope scope) {
        String subject = subject(scope);
        List<FindingGroup> listed = choose(summary.findings(), MAX_LISTED_FINDINGS);
        List<FindingGroup> full = choose(listed, MAX_FULL_FINDINGS);
        Html html = new Html().open("main");
        html.open("p.subject")
                .add("b", "Protocol report")
                .text(" on " + subject)
                .close();
        new Verdict(summary, scope).write(html);
        if (!listed.isEmpty()) {
            contents(html.add("h2", "Findings"), listed, full);
            more(html, summary.findings().size() - listed.size(), "more finding");
            legend(html);
        }
        Redaction messages =
                new Redaction(cited, full.stream().map(FindingGroup::first).toList(), showsSecrets);
        FindingSection section = new FindingSection(rules, messages, files);
        full.forEach(group -> section.write(html, group, listed.indexOf(group) + 1));
        Boards.write(html, summary);
        traffic(html, summary);
        html.add(
                "footer",
                "Made by dgmtap check. "
                        + (showsSecrets
                                ? "This page may hold passwords and other secrets."
                                : "Bytes that may be a password, a cookie or a token are hidden."));
        return Page.of("Protocol report on " + subject, html.close());
    }

    private String subject(Scope scope) {
        List<String> names = scope.files().stream().map(files::of).toList();
        int unnamed = names.size() - MAX_NAMED_FILES;
        return names.stream().limit(MAX_NAMED_FILES).collect(Collectors.joining(", "))
                + (unnamed > 0 ? " and " + Words.count(unnamed, "more file") : "");
    }

    /** Keeps so many findings in their order. The first of each code is preferred, so one code cannot fill the page. */
    private static List<FindingGroup> choose(List<FindingGroup> groups, int count) {
        Set<String> codes = new HashSet<>();
        List<Boolean> repeats =
                groups.stream().map(group -> !codes.add(group.first().code())).toList();
        return IntStream.range(0, groups.size())
                .boxed()
                .sorted(Comparator.comparing(repeats::get))
                .limit(count)
                .sorted()
                .map(groups::get)
                .toList();
    }

    private void contents(Html html, List<FindingGroup> listed, List<FindingGroup> full) {
        html.open("table.list").open("thead").open("tr");
        List.of("Finding", "By", "First in", "Times").forEach(heading -> html.add("th", heading));
        html.close().close().open("tbody");
        for (int number = 1; number <= listed.size(); number++) {
            FindingGroup group = listed.get(number - 1);
            Finding finding = group.first();
            String severity = Words.label(finding.severity());
            html.open("tr." + severity).open("td").add("span.badge", severity).text(" " + number + ". ");
            if (full.contains(group)) {
                html.open("a", "href", "#finding-" + number);
            } else {
                html.open("span");
            }
            html.add("code", finding.code()).close().close();
            Names.write(html.open("td"), finding.culprit() == null ? "" : finding.culprit())
                    .close();
            html.add("td", files.packet(finding.place().moment()));
            html.add("td", Words.number(group.count())).close();
        }
        html.close().close();
    }

    private static void legend(Html html) {
        html.open("p.legend").add("mark", "Marked").text(" bytes are those that a finding is about. ");
        html.add("span.differs", "Underlined").text(" ones differ between a message and its evidence. ");
        html.text("Bytes count from 0 at the start of the frame. Packets have the numbers that Wireshark gives them. ");
        html.text("A sequence shows the evidence, and the nearest kept messages on the finding's connection.");
        html.close();
    }

    private static void traffic(Html html, Summary summary) {
        html.add("h2", "What was checked").open("dl").add("dt", "Traffic");
        html.add(
                "dd",
                Words.count(summary.traffic().packets(), "packet") + ", " + Words.count(summary.messages(), "message"));
        if (!summary.signatures().isEmpty()) {
            html.add("dt", "Signatures").add("dd", counts(summary.signaturesByVerdict()));
            html.add("dt", "Round hashes").add("dd", counts(summary.hashes().byVerdict()));
        }
        html.close();
        if (summary.conversations().isEmpty()) {
            return;
        }
        html.open("table.list").open("thead").open("tr");
        List.of("Protocol", "Opened by", "To", "Messages").forEach(heading -> html.add("th", heading));
        html.close().close().open("tbody");
        summary.conversations().stream().limit(MAX_CONNECTIONS).forEach(each -> {
            html.open("tr").add("td", each.protocol() + " " + each.revision());
            Names.write(html.open("td"), each.initiator()).close();
            Names.write(html.open("td"), each.acceptor()).close();
            html.add("td", Words.number(each.messages())).close();
        });
        more(html.close().close(), summary.conversationCount() - MAX_CONNECTIONS, "more connection");
    }

    private static String counts(Map<String, Long> counts) {
        return counts.entrySet().stream()
                .map(count -> Words.number(count.getValue()) + " " + count.getKey())
                .collect(Collectors.joining(", "));
    }

    /** Says how many things a list leaves out, if it leaves out any. */
    static void more(Html html, long count, String noun) {
        if (count > 0) {
            html.add("p.faint", "And " + Words.count(count, noun) + ".");
        }
    }
}
