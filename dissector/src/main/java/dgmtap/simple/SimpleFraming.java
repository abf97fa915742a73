package dgmtap.simple;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.field.MalformedException;
import dgmtap.framing.PhasedFraming;
import dgmtap.stream.Side;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The framing of a {@link SimpleProtocol}. With no magic number, a connection is recognised only by its first bytes.
 */
final class SimpleFraming implements PhasedFraming, PhasedFraming.Sizer {
    /** This many consecutive frames that decode exactly are accepted as proof of a frame boundary. */
    private static final int FRAMES_TO_RESUME = 8;

    private final SimpleProtocol protocol;

    SimpleFraming(SimpleProtocol protocol) {
        this.protocol = protocol;
    }

    /** An exception from the protocol is passed on, and the analysis reports it. */
    @Override
    public Match opens(Bytes fromInitiator, Bytes fromAcceptor) {
        return protocol.recognises(fromInitiator, fromAcceptor) ? Match.YES : Match.NEEDS_MORE;
    }

    @Override
    public boolean recognisesDatagram(Bytes datagram) {
        return protocol.recognisesDatagram(datagram);
    }

    /** The sender is the only side for which the datagram decodes exactly. */
    @Override
    public @Nullable Side senderOfDatagram(Bytes datagram) {
        boolean fitsClient = protocol.read(datagram, new Origin(true, true)).isExact();
        boolean fitsServer = protocol.read(datagram, new Origin(false, true)).isExact();
        return fitsClient == fitsServer ? null : fitsClient ? Side.INITIATOR : Side.ACCEPTOR;
    }

    @Override
    public Sizer newSizer(String phase, Side sender) {
        return this;
    }

    @Override
    public boolean mayReviseSize() {
        return true;
    }

    @Override
    public boolean isExact(String phase, Side sender, Bytes frame) {
        return protocol.read(frame, sender.pick(Origin.CLIENT, Origin.SERVER)).isExact();
    }

    /**
     * Accepts a boundary if the frames from there decode exactly, either {@link #FRAMES_TO_RESUME} of them or up to the
     * last byte. The last byte received is likely to end a frame, because a sender's write ended there.
     */
    @Override
    public Match resumes(Bytes bytes) {
        Bytes rest = bytes;
        for (int count = 0; count < FRAMES_TO_RESUME && !rest.isEmpty(); count++) {
            int size = frameSize(rest);
            Bytes frame = rest.first(Math.max(0, size));
            if (size <= 0
                    || size > rest.size()
                    || Stream.of(Origin.SERVER, Origin.CLIENT)
                            .noneMatch(origin -> protocol.read(frame, origin).isExact())) {
                return Match.NO;
            }
            rest = rest.from(size);
        }
        return bytes.isEmpty() ? Match.NEEDS_MORE : Match.YES;
    }

    @Override
    public int frameSize(Bytes bytes) {
        int[] size = {INCOMPLETE};
        return bytes.isEmpty() || PluginGuard.run(() -> size[0] = checkedSize(bytes)) == null ? size[0] : CORRUPT;
    }

    /** Returns what the protocol throws when it sizes these bytes, or null if it throws nothing. */
    @Nullable
    Throwable failure(Bytes bytes) {
        return PluginGuard.run(() -> checkedSize(bytes));
    }

    private int checkedSize(Bytes bytes) {
        int size = protocol.frameSize(bytes);
        if (size < 0 || size > MAX_FRAME_BYTES) {
            throw new MalformedException(
                    "it gives its size as " + size,
                    new ByteRange(0, 0),
                    "at most " + MAX_FRAME_BYTES,
                    Integer.toString(size));
        }
        return size;
    }
}
