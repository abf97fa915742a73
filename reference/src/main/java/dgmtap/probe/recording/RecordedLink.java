package dgmtap.probe.recording;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.Bytes;
import dgmtap.reference.host.Link;
import dgmtap.reference.host.LinkHandler;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import dgmtap.tcp.Segmenter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Sits between a link and its handler, and records what passes in both directions. The host sees it as the handler, and
 * the handler sees it as the link. Call its methods on the host's thread.
 */
public final class RecordedLink implements LinkHandler, Link {
    private static final int MAX_FIRST_BYTES = 64;

    private final LinkHandler handler;
    private final Side ownSide;
    private final Segmenter segmenter;
    private final Supplier<Moment> clock;
    private final LongSupplier connectionIds;
    private Bytes firstBytes = Bytes.EMPTY;
    private @Nullable Link link;
    /** Null before the link opens, and after the probe has closed it. */
    private @Nullable Connection connection;
    /** What waits to be sent, or null if output is not being held. */
    private @Nullable List<Bytes> held;

    private boolean wasClosedByRemote;

    RecordedLink(
            LinkHandler handler,
            Side ownSide,
            Segmenter segmenter,
            Supplier<Moment> clock,
            LongSupplier connectionIds) {
        this.handler = handler;
        this.ownSide = ownSide;
        this.segmenter = segmenter;
        this.clock = clock;
        this.connectionIds = connectionIds;
    }

    /** Returns the first bytes that were received, up to 64. */
    public Bytes firstBytes() {
        return firstBytes;
    }

    /** Returns whether the link has opened, and its handler has not closed it yet. */
    public boolean isOpen() {
        return connection != null;
    }

    /** Returns whether the other side ended the connection before the probe did. */
    public boolean wasClosedByRemote() {
        return wasClosedByRemote;
    }

    /** With true, queues all that the handler sends from here on. With false, sends the queue and stops queueing. */
    public void holdOutput(boolean holds) {
        List<Bytes> queued = requireNonNullElse(held, List.of());
        held = holds ? new ArrayList<>() : null;
        queued.forEach(this::send);
    }

    @Override
    public void opened(Link opened) {
        link = opened;
        connection = new Connection(
                connectionIds.getAsLong(), ownSide.pick(local(), remote()), ownSide.pick(remote(), local()), true);
        segmenter.opened(connection, clock.get());
        handler.opened(this);
    }

    @Override
    public void received(Bytes bytes) {
        firstBytes = firstBytes.concat(bytes.first(MAX_FIRST_BYTES - firstBytes.size()));
        if (connection != null) {
            segmenter.bytes(connection, ownSide.other(), bytes, clock.get());
        }
        handler.received(bytes);
    }

    @Override
    public void ended(String reason) {
        if (connection != null) {
            wasClosedByRemote = true;
            segmenter.closed(connection, ownSide.other(), false, clock.get());
        }
        handler.ended(reason);
    }

    @Override
    public Endpoint local() {
        return requireNonNull(link).local();
    }

    @Override
    public Endpoint remote() {
        return requireNonNull(link).remote();
    }

    @Override
    public void send(Bytes bytes) {
        if (held != null) {
            held.add(bytes);
        } else if (connection != null) {
            segmenter.bytes(connection, ownSide, bytes, clock.get());
            requireNonNull(link).send(bytes);
        }
    }

    @Override
    public void setReading(boolean reading) {
        requireNonNull(link).setReading(reading);
    }

    @Override
    public void close() {
        if (connection != null) {
            segmenter.closed(connection, ownSide, false, clock.get());
            segmenter.ended(connection, clock.get());
            connection = null;
            requireNonNull(link).close();
        }
    }
}
