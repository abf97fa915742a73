package dgmtap.reference.simple;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.ByteQueue;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.Framing;
import dgmtap.reference.host.Link;
import dgmtap.reference.host.LinkHandler;
import dgmtap.simple.Origin;
import dgmtap.simple.Reading;
import dgmtap.simple.SimpleProtocol;
import dgmtap.stream.Endpoint;
import org.jspecify.annotations.Nullable;

/** A link that carries the frames of a simple protocol, and gives up on one that does not decode. */
public final class SimpleLink implements LinkHandler {
    /** Far more than any frame that the reference sends. */
    private static final int MAX_FRAME_BYTES = 1 << 20;

    private final SimpleProtocol protocol;
    private final Origin otherSide;
    private final Receiver receiver;
    private final ByteQueue buffer = new ByteQueue();
    private @Nullable Link link;
    private boolean isClosed;

    public interface Receiver {
        void opened();

        void take(Reading message);

        /** The link is closed, and not because {@link #close} was called. */
        void lost(String reason);
    }

    public SimpleLink(SimpleProtocol protocol, Origin otherSide, Receiver receiver) {
        this.protocol = protocol;
        this.otherSide = otherSide;
        this.receiver = receiver;
    }

    @Override
    public void opened(Link opened) {
        link = opened;
        receiver.opened();
    }

    @Override
    public void received(Bytes bytes) {
        buffer.add(bytes);
        while (!isClosed && buffer.size() > 0) {
            int size = protocol.framing().frameSize(buffer.view());
            if (size == Framing.CORRUPT || size > MAX_FRAME_BYTES || buffer.size() > 2 * MAX_FRAME_BYTES) {
                ended("it sent " + buffer.view().first(9).hex() + " where a frame should begin");
            } else if (size == Framing.INCOMPLETE || size > buffer.size()) {
                return;
            } else {
                receiver.take(protocol.read(buffer.take(size), otherSide));
            }
        }
    }

    @Override
    public void ended(String reason) {
        if (!isClosed) {
            close();
            receiver.lost(reason);
        }
    }

    public void send(Bytes frame) {
        if (link != null && !isClosed) {
            link.send(frame);
        }
    }

    public boolean wasOpened() {
        return link != null;
    }

    public boolean isClosed() {
        return isClosed;
    }

    public Endpoint local() {
        return requireNonNull(link).local();
    }

    public Endpoint remote() {
        return requireNonNull(link).remote();
    }

    public void close() {
        if (link != null && !isClosed) {
            link.close();
        }
        isClosed = true;
    }
}
