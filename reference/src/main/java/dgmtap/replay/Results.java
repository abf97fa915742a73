package dgmtap.replay;

import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.Summary;
import dgmtap.finding.Severity;
import dgmtap.protocol.Message;
import dgmtap.replay.compare.Comparison;
import dgmtap.replay.compare.ReplyMatcher;
import dgmtap.replay.script.Frame;
import dgmtap.replay.script.Script;
import dgmtap.replay.script.Step;
import dgmtap.stream.Side;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Collects the differences and notes of a replay, and gives its verdict. It listens to the live analysis. */
final class Results implements ReplyMatcher.Listener, AnalysisListener {
    private static final int MAX_DIFFERENCES = 1000;
    private static final int MAX_CHANGES = 10;
    private static final int MAX_NOTES = 50;
    private static final int MAX_SERVER_NAMES = 16;

    long connectionCount;
    long sentCount;
    long comparedCount;

    private final Script script;
    private final Mapping mapping;
    private final Map<List<Object>, Difference> differences = new LinkedHashMap<>();
    private final Set<String> notes;
    private final Set<String> serverNames = new HashSet<>();
    private final Set<String> unrecordedTypes = new TreeSet<>();

    Results(Script script, Mapping mapping) {
        this.script = script;
        this.mapping = mapping;
        this.notes = new LinkedHashSet<>(script.notes());
    }

    void note(String note) {
        if (notes.size() < MAX_NOTES) {
            notes.add(note);
        }
    }

    /** Adds a difference that is about no message. */
    void add(Difference.Kind kind, Step step, String message) {
        add(new Difference(
                kind, step.moment(), step.connection(), step.client(), "", message, List.of(), List.of(), 1));
    }

    private void add(
            Difference.Kind kind, ReplyMatcher.Expected about, String message, List<Comparison.Change> changes) {
        Step step = about.step();
        String type = about.frame().type();
        add(new Difference(
                kind, step.moment(), step.connection(), step.client(), type, message, changes, step.brokenRules(), 1));
    }

    private void add(Difference difference) {
        List<String> fields = difference.changes().stream()
                .map(change -> withoutIndexes(change.path()))
                .distinct()
                .toList();
        List<Object> key = List.of(difference.kind(), difference.type(), fields);
        if (differences.size() < MAX_DIFFERENCES || differences.containsKey(key)) {
            differences.merge(key, difference, (first, again) -> first.repeated());
        }
    }

    private static String withoutIndexes(String path) {
        return path.replaceAll("\\.\\d+(?=\\.|$)", "");
    }

    private static String describe(Frame frame) {
        return (frame.type() + " " + frame.content().summary()).strip();
    }

    @Override
    public void paired(ReplyMatcher.Expected expected, ReplyMatcher.Arrival arrival, Comparison comparison) {
        comparedCount++;
        Frame recorded = expected.frame();
        mapping.paired(recorded, arrival.frame());
        if (!recorded.type().equals(arrival.frame().type())) {
            Comparison.Change change = new Comparison.Change("type", describe(recorded), describe(arrival.frame()));
            add(Difference.Kind.CHANGED, expected, "the server sent another type of message", List.of(change));
        } else if (!comparison.changes().isEmpty()) {
            List<Comparison.Change> changes = comparison.changes();
            add(
                    Difference.Kind.CHANGED,
                    expected,
                    "the reply differs in " + Words.count(changes.size(), "field"),
                    changes.stream().limit(MAX_CHANGES).toList());
        }
        comparison
                .reorderedLists()
                .forEach(path -> note("in " + recorded.type() + ", " + withoutIndexes(path)
                        + " has the same elements in another order"));
    }

    @Override
    public void late(ReplyMatcher.Expected expected) {
        add(Difference.Kind.LATE, expected, describe(expected.frame()) + " came only after the timeout", List.of());
    }

    @Override
    public void missing(ReplyMatcher.Expected expected) {
        add(Difference.Kind.MISSING, expected, "the server did not send " + describe(expected.frame()), List.of());
    }

    @Override
    public void extra(ReplyMatcher.Arrival arrival) {
        Frame frame = arrival.frame();
        if (arrival.isOptional() || mapping.mayBeExtra(frame)) {
            unrecordedTypes.add(frame.type());
            return;
        }
        add(new Difference(
                Difference.Kind.EXTRA,
                arrival.after().moment(),
                frame.connection(),
                arrival.client(),
                frame.type(),
                "after this packet the server also sent " + describe(frame),
                List.of(),
                List.of(),
                1));
    }

    @Override
    public void message(Message live) {
        if (serverNames.size() < MAX_SERVER_NAMES) {
            serverNames.add(live.frame().sender() == Side.ACCEPTOR ? live.sender() : live.recipient());
        }
    }

    /** Returns the result of a replay that made no connection. */
    static ReplayResult unreachable(String reason) {
        return new ReplayResult(ReplayResult.Verdict.UNREACHABLE, 0, 0, 0, List.of(), List.of(), List.of(), reason);
    }

    /**
     * Returns the result.
     *
     * @param live the analysis of the replay's traffic
     * @param whyStopped why the replay ended early through no fault of the server; null if it did not
     */
    ReplayResult finish(Summary live, @Nullable String whyStopped) {
        // The clients' faults are the recording's own.
        List<Summary.FindingGroup> findings = live.findings().stream()
                .filter(group -> group.first().severity().isAtLeast(Severity.WARNING))
                .filter(group -> serverNames.contains(group.first().culprit()))
                .toList();
        List<String> allNotes = new ArrayList<>(notes);
        if (!unrecordedTypes.isEmpty()) {
            allNotes.add("allowed, though the recording lacks them: further " + String.join(", ", unrecordedTypes));
        }
        boolean isFaulty = findings.stream().anyMatch(group -> group.first().severity() == Severity.ERROR)
                || (!differences.isEmpty() && !script.lacksClients());
        String doubt = isFaulty ? "" : whyStopped != null ? whyStopped : doubt();
        return new ReplayResult(
                isFaulty
                        ? ReplayResult.Verdict.DIFFERENT
                        : doubt.isEmpty() ? ReplayResult.Verdict.SAME : ReplayResult.Verdict.INCONCLUSIVE,
                connectionCount,
                sentCount,
                comparedCount,
                differences.values().stream()
                        .sorted(Comparator.comparingLong(each -> each.moment().position()))
                        .toList(),
                findings,
                allNotes,
                doubt);
    }

    private String doubt() {
        if (!differences.isEmpty()) {
            return "the differences may come from the connections that began before the recording";
        } else if (script.isCutShort()) {
            return "only a part of the recording could be replayed";
        }
        return comparedCount == 0 ? "there was no reply to compare" : "";
    }
}
