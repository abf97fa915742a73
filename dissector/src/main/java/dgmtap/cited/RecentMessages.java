package dgmtap.cited;

import dgmtap.protocol.Message;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The messages that a later finding may still point at, within a limit of memory.
 *
 * <p>There is a queue for each message type, and room is made in the largest queue. So a login outlasts any number of
 * game updates. The first messages of all connections have a queue of their own, because a finding about a whole game
 * points at one of them.
 */
final class RecentMessages {
    private static final int FIRST_MESSAGES = 64;
    /** Further types share a queue. */
    private static final int MAX_TYPES = 64;
    /** The number of connections whose messages are counted at a time. */
    private static final int COUNTERS = 1024;

    private final long maxByteCount;
    private final Queue firstMessages = new Queue();
    private final Queue otherTypes = new Queue();
    private final Map<String, Queue> byType = new HashMap<>();
    private final List<Queue> queues = new ArrayList<>(List.of(firstMessages, otherTypes));
    private final long[] countedConnections = new long[COUNTERS];
    private final long[] messageCounts = new long[COUNTERS];
    private long byteCount;

    private static final class Queue {
        final Deque<StoredMessage> messages = new ArrayDeque<>();
        long byteCount;
    }

    RecentMessages(long maxByteCount) {
        this.maxByteCount = maxByteCount;
    }

    void add(Message message) {
        long weight = StoredMessage.weightOf(message.frame());
        if (weight > maxByteCount / 2) {
            return;
        }
        if (byteCount + weight > maxByteCount) {
            // Free more than is needed, so that the largest queue is not looked for at every message.
            shrinkTo(maxByteCount - maxByteCount / 64 - weight);
        }
        Queue queue = countOnConnection(message) <= FIRST_MESSAGES ? firstMessages : queueOf(message.type());
        queue.messages.add(StoredMessage.of(message));
        queue.byteCount += weight;
        byteCount += weight;
    }

    private long countOnConnection(Message message) {
        long connection = message.frame().connection().number();
        int slot = Math.floorMod(connection, COUNTERS);
        if (countedConnections[slot] != connection) {
            countedConnections[slot] = connection;
            messageCounts[slot] = 0;
        }
        return ++messageCounts[slot];
    }

    private Queue queueOf(String type) {
        Queue queue = byType.get(type);
        if (queue == null && byType.size() < MAX_TYPES) {
            queue = new Queue();
            byType.put(type, queue);
            queues.add(queue);
        }
        return queue == null ? otherTypes : queue;
    }

    private void shrinkTo(long limit) {
        while (byteCount > limit) {
            Queue largest = Collections.max(queues, Comparator.comparingLong(queue -> queue.byteCount));
            while (byteCount > limit && !largest.messages.isEmpty()) {
                long weight = StoredMessage.weightOf(largest.messages.remove().frame());
                largest.byteCount -= weight;
                byteCount -= weight;
            }
        }
    }

    /** Returns all messages that are still kept, in no order. */
    Stream<StoredMessage> all() {
        return queues.stream().flatMap(queue -> queue.messages.stream());
    }

    /** Returns the message with this index, or null if it has not come yet or has been forgotten. */
    @Nullable
    StoredMessage find(long index) {
        for (Queue queue : queues) {
            for (StoredMessage stored : queue.messages) {
                if (stored.frame().number() == index) {
                    return stored;
                }
            }
        }
        return null;
    }
}
