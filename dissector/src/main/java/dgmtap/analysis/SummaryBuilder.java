package dgmtap.analysis;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.protocol.GameResult;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.Message;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.stream.Connection;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Accumulates messages and findings into a {@link Summary}, in bounded memory. It is not thread-safe. */
public final class SummaryBuilder {
    private static final int MAX_CONVERSATIONS = 100;
    private static final int MAX_GAMES = 10_000;
    /** Beyond this many, further culprits are counted together under their code. */
    private static final int MAX_FINDING_GROUPS = 10_000;

    private static final String OTHERS = "others";

    private final Map<String, Long> protocols = new HashMap<>();
    private final Map<String, Long> types = new HashMap<>();
    private final Map<SignatureVerdict, Long> signatures = new EnumMap<>(SignatureVerdict.class);
    private final Set<Long> activeConnections = new HashSet<>();
    private final Map<Long, Summary.Conversation> conversations = new TreeMap<>();
    private final Map<GroupKey, Summary.FindingGroup> findings = new LinkedHashMap<>();
    private final List<GameResult> games = new ArrayList<>();
    private final Consumer<Finding> firstOfGroup;
    private HashCounts hashes = HashCounts.NONE;
    private long messageCount;
    private long conversationCount;
    private long omittedGames;

    private record GroupKey(String code, @Nullable String culprit, String topic) implements Comparable<GroupKey> {
        private static final Comparator<GroupKey> ORDER = Comparator.comparing(GroupKey::code)
                .thenComparing(key -> String.valueOf(key.culprit))
                .thenComparing(GroupKey::topic);

        @Override
        public int compareTo(GroupKey other) {
            return ORDER.compare(this, other);
        }
    }

    public SummaryBuilder() {
        this(finding -> {});
    }

    /** {@code firstOfGroup} receives each finding that will stand for its group in the summary. */
    SummaryBuilder(Consumer<Finding> firstOfGroup) {
        this.firstOfGroup = firstOfGroup;
    }

    /** Counts a message and the findings that it carries. */
    public void message(Message message) {
        messageCount++;
        protocols.merge(message.protocol(), 1L, Long::sum);
        types.merge(message.type(), 1L, Long::sum);
        if (message.signature() != null) {
            signatures.merge(message.signature(), 1L, Long::sum);
        }
        hashes = hashes.plus(message.hashes());
        message.findings().forEach(this::finding);
        countConversation(message);
    }

    private void countConversation(Message message) {
        long number = message.frame().connection().number();
        if (activeConnections.add(number)) {
            conversationCount++;
        }
        Summary.Conversation before = conversations.get(number);
        if (before != null || conversations.size() < MAX_CONVERSATIONS) {
            Side sender = message.frame().sender();
            conversations.put(
                    number,
                    new Summary.Conversation(
                            number,
                            message.protocol(),
                            message.revision(),
                            sender.pick(message.sender(), message.recipient()),
                            sender.pick(message.recipient(), message.sender()),
                            before == null ? 1 : before.messages() + 1));
        }
    }

    /** Forgets a connection that has ended. Its counts are kept. */
    public void ended(Connection connection) {
        activeConnections.remove(connection.number());
    }

    /** Counts a finding, and returns whether it is the first with its code, culprit and topic. */
    public boolean finding(Finding finding) {
        GroupKey key = new GroupKey(finding.code(), finding.culprit(), finding.topic());
        Finding counted = finding;
        if (findings.size() >= MAX_FINDING_GROUPS && !findings.containsKey(key)) {
            key = new GroupKey(finding.code(), OTHERS, "");
            counted = finding.blaming(OTHERS);
        }
        boolean isFirst = findings.merge(
                                key,
                                new Summary.FindingGroup(counted, 1),
                                (group, one) -> new Summary.FindingGroup(group.first(), group.count() + 1))
                        .count()
                == 1;
        if (isFirst) {
            firstOfGroup.accept(counted);
        }
        return isFirst;
    }

    /**
     * Whether nothing was checked and no finding says so yet. A trace brings the finding of its capture with it, and a
     * filtered one may have lost all its messages.
     */
    boolean needsNothingChecked() {
        return messageCount == 0
                && findings.keySet().stream()
                        .noneMatch(key -> key.culprit != null
                                || key.code.equals(CommonRules.NOTHING_CHECKED.code())
                                || key.code.equals(CommonRules.TRACE_PARTIAL.code()));
    }

    void game(GameResult game) {
        if (games.size() < MAX_GAMES) {
            games.add(game);
        } else {
            omittedGames++;
        }
    }

    /** Returns a snapshot of the counts so far. */
    public Summary summary(Summary.Traffic traffic) {
        Comparator<Finding> worstFirst = Comparator.comparing(Finding::severity)
                .thenComparingLong(finding -> finding.place().moment().position());
        return new Summary(
                traffic,
                messageCount,
                new TreeMap<>(protocols),
                new TreeMap<>(types),
                Map.copyOf(signatures),
                hashes,
                conversationCount,
                List.copyOf(conversations.values()),
                findings.values().stream()
                        .sorted(Comparator.comparing(Summary.FindingGroup::first, worstFirst))
                        .toList(),
                games.stream()
                        .sorted(Comparator.comparingLong(GameResult::number))
                        .toList(),
                omittedGames);
    }
}
