package dgmtap.tcp;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/** The connections that are waiting for missing bytes, indexed by when they began to wait and by their deadline. */
final class WaitingConnections {
    private final Map<TcpConnection, Entry> entries = new LinkedHashMap<>();
    private final NavigableSet<Entry> byDeadline =
            new TreeSet<>(Comparator.comparingLong(Entry::deadline).thenComparingLong(Entry::serialNumber));
    private long entryCount;

    private record Entry(TcpConnection connection, long serialNumber, long deadline) {}

    /** Adds, updates or removes a connection, according to its current state. */
    void update(TcpConnection connection) {
        Entry old = connection.isWaiting() ? entries.get(connection) : entries.remove(connection);
        if (old != null) {
            byDeadline.remove(old);
        }
        if (connection.isWaiting()) {
            Entry entry = new Entry(connection, old == null ? entryCount++ : old.serialNumber, connection.deadline());
            entries.put(connection, entry);
            byDeadline.add(entry);
        }
    }

    boolean isEmpty() {
        return entries.isEmpty();
    }

    /** Returns the connection that has waited longest. There must be one. */
    TcpConnection oldest() {
        return entries.keySet().iterator().next();
    }

    /** Returns a copy of all connections, the longest waiting first. */
    List<TcpConnection> all() {
        return List.copyOf(entries.keySet());
    }

    /** Returns the connections whose deadline is before {@code now}, the longest waiting first. */
    List<TcpConnection> overdueAt(long now) {
        return byDeadline.stream()
                .takeWhile(entry -> entry.deadline < now)
                .sorted(Comparator.comparingLong(Entry::serialNumber))
                .map(Entry::connection)
                .toList();
    }
}
