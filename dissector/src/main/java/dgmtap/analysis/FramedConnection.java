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
    private final boolean swapsSides;
    private final RecoveringFrameSplitter fromInitiator;
    private final RecoveringFrameSplitter fromAcceptor;
    private final Consumer<FrameEvent> output;
    private final LongSupplier nextIndex;
    private boolean halfClosed;

    /** {@code swapsSides} corrects a connection whose initiator and acceptor were guessed the wrong way round. */
    FramedConnection(
            Connection connection,
            boolean swapsSides,
            Framing framing,
            LongSupplier nextIndex,
            Consumer<FrameEvent> output) {
        this.swapsSides = swapsSides;
        this.connection = swapsSides
                ? new Connection(
                        connection.number(),
                        /* initiator= */ connection.acceptor(),
                        /* acceptor= */ connection.initiator(),
                        false)
                : connection;
        this.fromInitiator = new RecoveringFrameSplitter(framing, !connection.openingSeen());
        this.fromAcceptor = new RecoveringFrameSplitter(framing, !connection.openingSeen());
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
        emitGap(sender, byteCount, moment);
    }

    private void emitGap(Side sender, long byteCount, Moment moment) {
        output.accept(new FrameEvent(
                FrameEvent.Kind.GAP, connection, swapsSides ? sender.other() : sender, moment, Bytes.EMPTY, byteCount));
    }

    void closed(Side sender, boolean reset, Moment moment) {
        // If the other side closed first, this sender is not to blame for its incomplete frame.
        RecoveringFrameSplitter.Output events = outputOf(sender, moment);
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

    /** Frees unused buffer space, and returns how many bytes of memory its incomplete frames still take. */
    int heldByteCount() {
        return fromInitiator.trim() + fromAcceptor.trim();
    }

    /** Discards the incomplete frames to free memory. They are reported as gaps, so that nobody is blamed for them. */
    void abandonFrames(Moment moment) {
        for (Side side : Side.values()) {
            int byteCount = buffer(side).abandon(outputOf(side, moment));
            if (byteCount > 0) {
                emitGap(side, byteCount, moment);
            }
        }
    }

    private RecoveringFrameSplitter buffer(Side sender) {
        return sender.pick(fromInitiator, fromAcceptor);
    }

    private RecoveringFrameSplitter.Output outputOf(Side sender, Moment moment) {
        return (kind, bytes) -> {
            long index = kind == FrameEvent.Kind.FRAME ? nextIndex.getAsLong() : 0;
            output.accept(new FrameEvent(kind, connection, swapsSides ? sender.other() : sender, moment, bytes, index));
        };
    }
}
