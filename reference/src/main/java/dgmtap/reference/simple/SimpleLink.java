package dgmtap.reference.simple;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Framing;
import dgmtap.reference.host.FramedLink;
import dgmtap.reference.host.Link;
import dgmtap.simple.Origin;
import dgmtap.simple.Reading;
import dgmtap.simple.SimpleProtocol;

/**
 * A connection that carries the messages of a {@link SimpleProtocol}. It closes itself on bytes that start no frame.
 * Use it on the host's thread only.
 */
public final class SimpleLink extends FramedLink {
    /** Bounds the buffer. It is far more than any frame that the reference programs send. */
    private static final int MAX_FRAME_BYTES = 1 << 20;

    private final SimpleProtocol protocol;
    private final Origin otherSide;
    private final Receiver receiver;

    /** Receives the link's events, on the host's thread. */
    public interface Receiver {
        void opened();

        /** Takes one message, even if it could not be decoded: see {@link Reading#isUnderstood}. */
        void received(Reading message);

        /** The connection has ended or could not be made. Not called after {@link SimpleLink#close}. */
        void lost(String reason);
    }

    public SimpleLink(SimpleProtocol protocol, Origin otherSide, Receiver receiver) {
        super(protocol.framing());
        this.protocol = protocol;
        this.otherSide = otherSide;
        this.receiver = receiver;
    }

    @Override
    public void opened(Link opened) {
        super.opened(opened);
        receiver.opened();
    }

    @Override
    public void received(Bytes bytes) {
        splitter.add(bytes);
        while (!isClosed() && splitter.pendingByteCount() > 0) {
            int size = splitter.nextFrameSize();
            if (size == Framing.CORRUPT
                    || size > MAX_FRAME_BYTES
                    || splitter.pendingByteCount() > 2 * MAX_FRAME_BYTES) {
                ended("it sent " + quotePendingBytes() + " where a frame should begin");
            } else if (size == Framing.INCOMPLETE || size > splitter.pendingByteCount()) {
                return;
            } else {
                receiver.received(protocol.read(splitter.take(size), otherSide));
            }
        }
    }

    @Override
    public void ended(String reason) {
        if (!isClosed()) {
            close();
            receiver.lost(reason);
        }
    }
}
