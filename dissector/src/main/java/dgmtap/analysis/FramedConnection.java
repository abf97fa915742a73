package dgmtap.analysis;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Framing;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Turns the stream events of one recognised connection into frame events. */
final class FramedConnection {
    private final Connection connection;
    private final boolean isBackwards;
    private final FrameBuffer fromInitiator;
    private final FrameBuffer fromAcceptor;
    private final Consumer<FrameEvent> output;
    private final LongSupplier nextIndex;
    private boolean halfClosed;

    /** If it is backwards, its two sides change places. */
    FramedConnection(
            Connection connection,
            boolean isBackwards,
            Framing framing,
            LongSupplier nextIndex,
            Consumer<FrameEvent> output) {
        this.isBackwards = isBackwards;
        this.connection = isBackwards
                ? new Connection(
                        connection.number(),
                        /* initiator= */ connection.acceptor(),
                        /* acceptor= */ connection.initiator(),
                        false)
                : connection;
        this.fromInitiator = new FrameBuffer(framing, !connection.openingSeen());
        this.fromAcceptor = new FrameBuffer(framing, !connection.openingSeen());
        this.nextIndex = nextIndex;
        this.output = output;
    }

    void bytes(Side sender, Bytes bytes, Moment moment) {
        buffer(sender).add(bytes, outputOf(sender, moment));
    }

    void altered(Side sender, Alteration alteration, Moment moment) {
        outputOf(sender, moment).accept(FrameEvent.Kind.ALTERED, Bytes.utf8(alteration.toComment()));
    }

    void gap(Side sender, long byteCount, Moment moment) {
        buffer(sender).gap(byteCount, outputOf(sender, moment));
        announceGap(sender, byteCount, moment);
    }

    private void announceGap(Side sender, long byteCount, Moment moment) {
        output.accept(new FrameEvent(
                FrameEvent.Kind.GAP,
                connection,
                isBackwards ? sender.other() : sender,
                moment,
                Bytes.EMPTY,
                byteCount));
    }

    void closed(Side sender, boolean reset, Moment moment) {
        // Whoever is cut short by the other side's close is not to blame for it.
        FrameBuffer.Output events = outputOf(sender, moment);
        buffer(sender).finish(halfClosed ? FrameEvent.Kind.CUT_OFF : FrameEvent.Kind.UNFINISHED, events);
        halfClosed = true;
        events.accept(reset ? FrameEvent.Kind.RESET : FrameEvent.Kind.CLOSED, Bytes.EMPTY);
    }

    void ended(Moment moment) {
        for (Side side : Side.values()) {
            buffer(side).finish(FrameEvent.Kind.CUT_OFF, outputOf(side, moment));
        }
        outputOf(Side.INITIATOR, moment).accept(FrameEvent.Kind.ENDED, Bytes.EMPTY);
    }

    /** The memory that its unfinished frames take. */
    int heldByteCount() {
        return fromInitiator.trim() + fromAcceptor.trim();
    }

    /** To the checks this is a gap, after which they hold nothing against anyone that the bytes might explain. */
    void abandonFrames(Moment moment) {
        for (Side side : Side.values()) {
            int byteCount = buffer(side).abandon(outputOf(side, moment));
            if (byteCount > 0) {
                announceGap(side, byteCount, moment);
            }
        }
    }

    private FrameBuffer buffer(Side sender) {
        return sender.pick(fromInitiator, fromAcceptor);
    }

    private FrameBuffer.Output outputOf(Side sender, Moment moment) {
        return (kind, bytes) -> {
            long index = kind == FrameEvent.Kind.FRAME ? nextIndex.getAsLong() : 0;
            output.accept(
                    new FrameEvent(kind, connection, isBackwards ? sender.other() : sender, moment, bytes, index));
        };
    }
}
