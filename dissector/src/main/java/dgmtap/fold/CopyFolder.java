package dgmtap.fold;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.finding.Finding;
import dgmtap.packet.TcpSegment;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import dgmtap.stream.StreamListener;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Passes on stream events, except those of connections that are copies of others. It is not thread-safe.
 *
 * <p>The connection that carries the first bytes first is the <i>original</i>, and never waits. One that repeats them
 * is a <i>suspect</i>: its events are held while a {@link Comparison} runs. If the two differ, they are passed
 * on. If they agree for long enough, the suspect is <i>folded</i>: its events are dropped, but still compared. Should
 * it differ after all, the rest of it is passed on as a connection whose opening was not seen.
 */
public final class CopyFolder implements StreamListener {
    private static final int MAX_SUSPECTS = 1024;
    private static final int MAX_COMPARISONS_OF_ORIGINAL = 128;
    private static final long MAX_WEIGHT_OF_COPY = 8 << 20;
    private static final long MAX_WEIGHT = 16 << 20;
    private static final long EXPIRY_INTERVAL_NANOS = Duration.ofMillis(100).toNanos();

    private final StreamListener listener;
    private final Consumer<Finding> findings;
    private final NatDetector nat = new NatDetector();
    private final RecentConnections recent;
    private final DatagramCopies datagrams;
    private final Map<Long, WatchedConnection> connections = new HashMap<>();
    private final Set<WatchedConnection> suspects = new LinkedHashSet<>();
    /** The weight of each suspect and folded copy when it was last reviewed. */
    private final Map<WatchedConnection, Long> weights = new HashMap<>();

    private long totalWeight;
    private long lastExpiry;
    private long foldedCount;

    public CopyFolder(StreamListener listener, Consumer<Finding> findings) {
        this.listener = listener;
        this.findings = findings;
        this.recent = new RecentConnections(nat, findings);
        this.datagrams = new DatagramCopies(nat, findings);
    }

    /** Takes each captured segment, before it is reassembled. */
    public void observe(TcpSegment segment) {
        nat.accept(segment);
    }

    /**
     * Takes each captured datagram. Returns the route under which to analyse it, or null if it is a copy.
     *
     * @param identification that of its IPv4 header, or 0
     */
    public @Nullable Route routeOf(Route route, Bytes payload, int identification, Moment moment) {
        return datagrams.fold(route, payload, identification, moment);
    }

    /** Returns how many of the connections that were passed on as opened have turned out to be copies. */
    public long foldedCount() {
        return foldedCount;
    }

    /** Advances the clock, and passes on the suspects that have not kept up with their originals. */
    public void advance(Moment now) {
        if (!suspects.isEmpty() && Math.abs(now.nanos() - lastExpiry) >= EXPIRY_INTERVAL_NANOS) {
            lastExpiry = now.nanos();
            for (WatchedConnection suspect : List.copyOf(suspects)) {
                for (Comparison comparison : List.copyOf(suspect.originals)) {
                    if (comparison.isOverdue(now)) {
                        drop(comparison);
                    }
                }
                review(suspect, now);
            }
        }
    }

    @Override
    public void opened(Connection connection, Moment moment) {
        connections.put(connection.number(), new WatchedConnection(connection, moment));
        listener.opened(connection, moment);
    }

    @Override
    public void bytes(Connection connection, Side sender, Bytes bytes, Moment moment) {
        add(connection, new Chunk(sender, bytes, bytes.size(), moment));
    }

    @Override
    public void gap(Connection connection, Side sender, long byteCount, Moment moment) {
        add(connection, new Chunk(sender, Bytes.EMPTY, byteCount, moment));
    }

    @Override
    public void altered(Connection connection, Side sender, Alteration alteration, Moment moment) {
        WatchedConnection watched = watched(connection);
        pass(
                watched,
                () -> listener.altered(watched.delivered(), sender, alteration, moment),
                2 * alteration.description().length());
        review(watched, moment);
    }

    @Override
    public void closed(Connection connection, Side sender, boolean reset, Moment moment) {
        WatchedConnection watched = watched(connection);
        pass(watched, () -> listener.closed(watched.delivered(), sender, reset, moment), 0);
    }

    @Override
    public void ended(Connection connection, Moment moment) {
        WatchedConnection watched = watched(connection);
        connections.remove(connection.number());
        watched.endAt(moment);
        pass(watched, () -> listener.ended(watched.delivered(), moment), 0);
        reviewCopies(watched, moment);
        review(watched, moment);
    }

    @Override
    public void datagram(Endpoint source, Endpoint destination, Bytes bytes, Moment moment) {
        advance(moment);
        listener.datagram(source, destination, bytes, moment);
    }

    @Override
    public void datagramGap(Route route, long byteCount, Moment moment) {
        listener.datagramGap(route, byteCount, moment);
    }

    @Override
    public void alteredDatagram(Route route, Bytes bytes, Alteration alteration, Moment moment) {
        listener.alteredDatagram(route, bytes, alteration, moment);
    }

    private WatchedConnection watched(Connection connection) {
        return requireNonNull(connections.get(connection.number()));
    }

    private void add(Connection connection, Chunk chunk) {
        advance(chunk.moment());
        WatchedConnection watched = watched(connection);
        if (watched.see(chunk)) {
            recent.start(watched, chunk).forEach(this::begin);
        } else {
            recent.add(watched, chunk);
            watched.originals.forEach(comparison -> comparison.addOfCopy(chunk));
        }
        Chunk asSent = chunk;
        for (Comparison comparison : watched.copies) {
            Chunk compared = comparison.addOfOriginal(chunk);
            asSent = compared.bytes().equals(chunk.bytes()) ? asSent : compared;
        }
        // A suspect that this chunk clears has events that came before it.
        reviewCopies(watched, chunk.moment());
        if (watched.originals.isEmpty()) {
            asSent.sendTo(listener, watched.delivered());
        } else if (!watched.isFolded()) {
            Chunk kept = asSent.compact();
            watched.hold(() -> kept.sendTo(listener, connection), kept.weight());
        }
        review(watched, chunk.moment());
    }

    private void begin(Comparison comparison) {
        boolean hasRoom = suspects.size() < MAX_SUSPECTS || suspects.contains(comparison.copy);
        if (hasRoom && comparison.original.copies.size() < MAX_COMPARISONS_OF_ORIGINAL) {
            comparison.original.copies.add(comparison);
            comparison.copy.originals.add(comparison);
            suspects.add(comparison.copy);
        }
    }

    private void pass(WatchedConnection watched, Runnable event, int byteCount) {
        if (watched.originals.isEmpty()) {
            event.run();
        } else {
            watched.hold(event, byteCount + Chunk.BOOKKEEPING_BYTES);
        }
    }

    private void reviewCopies(WatchedConnection original, Moment now) {
        if (!original.copies.isEmpty()) {
            List.copyOf(original.copies).forEach(comparison -> review(comparison.copy, now));
        }
    }

    /** Folds a suspect, clears it, or separates a folded copy, if the comparisons or the limits call for that. */
    private void review(WatchedConnection copy, Moment now) {
        if (copy.originals.isEmpty() && (suspects.isEmpty() || !suspects.contains(copy))) {
            return;
        }
        reweigh(copy);
        boolean isTooHeavy = totalWeight > MAX_WEIGHT
                || copy.weight() > MAX_WEIGHT_OF_COPY
                || copy.heldWeight() > WatchedConnection.MAX_HELD_WEIGHT;
        if (!copy.isFolded()) {
            reviewSuspect(copy, isTooHeavy);
        }
        if (copy.isFolded()) {
            reviewFolded(copy.originals.get(0), isTooHeavy, now);
        }
        reweigh(copy);
    }

    private void reviewSuspect(WatchedConnection suspect, boolean isTooHeavy) {
        for (Comparison comparison : List.copyOf(suspect.originals)) {
            boolean isPossible = comparison.isNat || !comparison.original.passes(suspect.connection.acceptor());
            if (isPossible && !isTooHeavy && comparison.hasEnoughEvidence()) {
                fold(comparison);
                return;
            } else if (!isPossible || isTooHeavy || comparison.hasDiverged() || comparison.haveBothEnded()) {
                drop(comparison);
            }
        }
        if (suspect.originals.isEmpty()) {
            suspects.remove(suspect);
            suspect.takeHeldEvents().forEach(Runnable::run);
        }
    }

    private void fold(Comparison comparison) {
        WatchedConnection copy = comparison.copy;
        List.copyOf(copy.originals).stream()
                .filter(other -> other != comparison)
                .forEach(this::drop);
        comparison.confirm();
        foldedCount++;
        comparison.original.join(copy);
        suspects.remove(copy);
        copy.takeHeldEvents();
        Moment end = copy.end();
        if (end != null) {
            copy.hold(() -> listener.ended(copy.delivered(), end), Chunk.BOOKKEEPING_BYTES);
        }
        findings.accept(FoldFindings.folded(comparison));
    }

    private void reviewFolded(Comparison comparison, boolean isTooHeavy, Moment now) {
        if (!comparison.hasDiverged() && !isTooHeavy && !comparison.haveBothEnded()) {
            return;
        }
        WatchedConnection copy = comparison.copy;
        drop(comparison);
        List<Runnable> closes = copy.takeHeldEvents();
        List<Chunk> rest = comparison.onlyInCopy();
        listener.ended(copy.connection, now);
        if (!rest.isEmpty() || copy.end() == null) {
            findings.accept(FoldFindings.separated(comparison, now));
            copy.restart();
            listener.opened(copy.delivered(), now);
            rest.forEach(chunk -> chunk.sendTo(listener, copy.delivered()));
            closes.forEach(Runnable::run);
        }
    }

    private void drop(Comparison comparison) {
        comparison.original.copies.remove(comparison);
        comparison.copy.originals.remove(comparison);
    }

    private void reweigh(WatchedConnection copy) {
        long weight = copy.weight();
        Long before = weight == 0 ? weights.remove(copy) : weights.put(copy, weight);
        totalWeight += weight - (before == null ? 0 : before);
    }
}
