package dgmtap.journal;

import dgmtap.protocol.Message;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Consecutive routine messages, such as rounds, which the sequence diagram shows as one row. */
public final class FoldedRun {
    private static final int MAX_CONNECTIONS = 32;

    private final Map<String, Long> countsByType = new LinkedHashMap<>(2);
    private final Set<Long> connections = new LinkedHashSet<>(4);
    private long count;
    private long findingCount;
    private long lastPosition;

    FoldedRun() {}

    void add(long position, Message message) {
        count++;
        lastPosition = position;
        findingCount += message.findings().size();
        countsByType.merge(message.type(), 1L, Long::sum);
        if (connections.size() < MAX_CONNECTIONS) {
            connections.add(message.frame().connection().number());
        }
    }

    public long count() {
        return count;
    }

    public long findingCount() {
        return findingCount;
    }

    public long lastPosition() {
        return lastPosition;
    }

    public Map<String, Long> countsByType() {
        return countsByType;
    }

    /** Returns the numbers of the connections that carried the messages, up to a limit. */
    public Set<Long> connections() {
        return connections;
    }
}
