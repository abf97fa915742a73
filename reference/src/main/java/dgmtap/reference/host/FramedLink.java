package dgmtap.reference.host;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.framing.FrameSplitter;
import dgmtap.protocol.Framing;
import dgmtap.stream.Endpoint;
import org.jspecify.annotations.Nullable;

/**
 * One end of a TCP connection that carries frames. It holds the {@link Link} once there is one, and buffers what
 * arrives. A subclass decides when frames are delivered, and what to do about bytes that start none. Use it on the
 * host's thread only.
 */
public abstract class FramedLink implements LinkHandler {
    /** How many bytes of a bad header an error message quotes. */
    private static final int QUOTED_BYTES = 9;

    protected final FrameSplitter splitter;

    private @Nullable Link link;
    private boolean isClosed;

    protected FramedLink(Framing framing) {
        this.splitter = new FrameSplitter(framing);
    }

    @Override
    public void opened(Link opened) {
        link = opened;
    }

    /** Whether the connection was ever made. It may have been closed since. */
    public final boolean wasOpened() {
        return link != null;
    }

    public final boolean isClosed() {
        return isClosed;
    }

    /** Call it only if the connection {@link #wasOpened}. */
    public final Endpoint local() {
        return link().local();
    }

    /** Call it only if the connection {@link #wasOpened}. */
    public final Endpoint remote() {
        return link().remote();
    }

    /** Sends the bytes as they are. Does nothing unless the connection is open. */
    public void send(Bytes frame) {
        if (link != null && !isClosed) {
            link.send(frame);
        }
    }

    /** Closes the connection once all that was sent has gone out. No more frames are delivered. */
    public void close() {
        if (link != null && !isClosed) {
            link.close();
        }
        isClosed = true;
    }

    protected final Link link() {
        return requireNonNull(link);
    }

    /** The first buffered bytes in hex, for an error message. */
    protected final String quotePendingBytes() {
        return splitter.pending().first(QUOTED_BYTES).hex();
    }
}
