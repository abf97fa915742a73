package dgmtap.fold;

import static java.util.Objects.requireNonNull;

import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What is known of one connection, as a possible original and as a possible copy. */
final class WatchedConnection {
    static final int MAX_HELD_WEIGHT = 256 << 10;

    final Connection connection;
    /** The comparisons in which this is the original. */
    final List<Comparison> copies = new ArrayList<>(0);
    /** The comparisons in which this is the copy. While there are any, its events are not passed on. */
    final List<Comparison> originals = new ArrayList<>(0);

    private final List<Runnable> heldEvents = new ArrayList<>(0);
    private long heldWeight;
    /** The acceptors of all connections that are known to carry this traffic. They share the set. */
    private @Nullable Set<Endpoint> acceptors;

    private @Nullable Start first;
    private Connection delivered;
    private Moment latest;
    private @Nullable Moment end;

    /** Who sent the first payload, and when. */
    record Start(Side sender, Moment moment) {}

    WatchedConnection(Connection connection, Moment opened) {
        this.connection = connection;
        this.delivered = connection;
        this.latest = opened;
    }

    /** Notes a chunk, and returns whether it is the first. */
    boolean see(Chunk chunk) {
        latest = chunk.moment();
        if (first != null) {
            return false;
        }
        first = new Start(chunk.sender(), chunk.moment());
        return true;
    }

    Start first() {
        return requireNonNull(first);
    }

    /** Returns when its latest payload was seen. */
    Moment latest() {
        return latest;
    }

    void endAt(Moment moment) {
        end = moment;
    }

    @Nullable
    Moment end() {
        return end;
    }

    /** Returns the connection under which its events are passed on. */
    Connection delivered() {
        return delivered;
    }

    /** From now on, passes it on as a connection whose opening was not seen. */
    void restart() {
        delivered = new Connection(
                connection.number(), connection.initiator(), connection.acceptor(), false, connection.tunnel());
    }

    boolean isFolded() {
        return !originals.isEmpty() && originals.get(0).isConfirmed();
    }

    void hold(Runnable event, int weight) {
        heldEvents.add(event);
        heldWeight += weight;
    }

    long heldWeight() {
        return heldWeight;
    }

    /** Returns the held events, and forgets them. */
    List<Runnable> takeHeldEvents() {
        List<Runnable> events = List.copyOf(heldEvents);
        heldEvents.clear();
        heldWeight = 0;
        return events;
    }

    /** Returns an estimate of the memory that it takes as a copy. */
    long weight() {
        long weight = heldWeight;
        for (Comparison comparison : originals) {
            weight += comparison.weight();
        }
        return weight;
    }

    /** Whether this traffic is known to pass that acceptor. Through relays, it can pass each only once. */
    boolean passes(Endpoint acceptor) {
        return acceptors == null ? connection.acceptor().equals(acceptor) : acceptors.contains(acceptor);
    }

    /** Records that {@code copy} carries the same traffic. */
    void join(WatchedConnection copy) {
        if (acceptors == null) {
            acceptors = new HashSet<>(Set.of(connection.acceptor()));
        }
        acceptors.add(copy.connection.acceptor());
        copy.acceptors = acceptors;
    }
}
