package dgmtap.recognition;

import dgmtap.bytes.Bytes;
import dgmtap.framing.ConnectionPhase;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Protocol;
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
    private final ConnectionPhase phase;
    private final RecoveringFrameSplitter fromInitiator;
    private final RecoveringFrameSplitter fromAcceptor;
    private final Consumer<FrameEvent> output;
    private final LongSupplier nextIndex;
    private boolean halfClosed;

    /** {@code swapsSides} corrects a connection whose initiator and acceptor were guessed the wrong way round. */
    FramedConnection(
            Connection connection,
            boolean swapsSides,
            Protocol protocol,
            LongSupplier nextIndex,
            Consumer<FrameEvent> output) {
        this.swapsSides = swapsSides;
        this.connection = swapsSides
                ? new Connection(
                        connection.number(),
                        /* initiator= */ connection.acceptor(),
                        /* acceptor= */ connection.initiator(),
                        false,
                        connection.tunnel())
                : connection;
        this.phase = new ConnectionPhase(protocol.framing(), connection.openingSeen());
        this.fromInitiator = newSplitter(protocol, Side.INITIATOR);
        this.fromAcceptor = newSplitter(protocol, Side.ACCEPTOR);
        this.nextIndex = nextIndex;
        this.output = output;
    }

    private RecoveringFrameSplitter newSplitter(Protocol protocol, Side sender) {
        return new RecoveringFrameSplitter(
                protocol,
                phase,
                corrected(sender),
                !connection.openingSeen(),
                (kind, bytes, inPhase, moment) -> emit(kind, sender, bytes, inPhase, moment));
    }

    void bytes(Side sender, Bytes bytes, Moment moment) {
        // These bytes may be the answer to a frame that is waiting, which must then come first.
        buffer(sender.other()).pause();
        String before = phase.name();
        buffer(sender).add(bytes, moment);
        if (!phase.name().equals(before)) {
            buffer(sender.other()).phaseSwitched(moment);
        }
    }

    void altered(Side sender, Alteration alteration, Moment moment) {
        pause();
        emit(FrameEvent.Kind.ALTERED, sender, Bytes.utf8(alteration.toComment()), moment);
    }

    void gap(Side sender, long byteCount, Moment moment) {
        buffer(sender.other()).pause();
        buffer(sender).gap(byteCount, moment);
        if (!phase.isOpaque()) {
            emitGap(sender, byteCount, moment);
        }
    }

    void closed(Side sender, boolean reset, Moment moment) {
        buffer(sender.other()).pause();
        // If the other side closed first, this sender is not to blame for its incomplete frame.
        buffer(sender).finish(halfClosed ? FrameEvent.Kind.CUT_OFF : FrameEvent.Kind.UNFINISHED, moment);
        halfClosed = true;
        emit(reset ? FrameEvent.Kind.RESET : FrameEvent.Kind.CLOSED, sender, Bytes.EMPTY, moment);
    }

    void ended(Moment moment) {
        for (Side side : Side.values()) {
            buffer(side).finish(FrameEvent.Kind.CUT_OFF, moment);
        }
        emit(FrameEvent.Kind.ENDED, Side.INITIATOR, Bytes.EMPTY, moment);
    }

    /** Whether it has bytes that {@link #pause} may turn into frames. */
    boolean isWaitingForPause() {
        return fromInitiator.isWaitingForPause() || fromAcceptor.isWaitingForPause();
    }

    /** Settles the frames that were waiting to see what follows them. */
    void pause() {
        fromInitiator.pause();
        fromAcceptor.pause();
    }

    /** Frees unused buffer space, and returns how many bytes of memory its incomplete frames still take. */
    int heldByteCount() {
        return fromInitiator.trim() + fromAcceptor.trim();
    }

    /** Discards the incomplete frames to free memory. They are reported as gaps, so that nobody is blamed for them. */
    void abandonFrames(Moment moment) {
        for (Side side : Side.values()) {
            int byteCount = buffer(side).abandon(moment);
            if (byteCount > 0) {
                emitGap(side, byteCount, moment);
            }
        }
    }

    private RecoveringFrameSplitter buffer(Side sender) {
        return sender.pick(fromInitiator, fromAcceptor);
    }

    private void emitGap(Side sender, long byteCount, Moment moment) {
        output.accept(
                new FrameEvent(FrameEvent.Kind.GAP, connection, corrected(sender), moment, Bytes.EMPTY, byteCount));
    }

    private Side corrected(Side sender) {
        return swapsSides ? sender.other() : sender;
    }

    private void emit(FrameEvent.Kind kind, Side sender, Bytes bytes, Moment moment) {
        emit(kind, sender, bytes, phase.name(), moment);
    }

    private void emit(FrameEvent.Kind kind, Side sender, Bytes bytes, String inPhase, Moment moment) {
        long index = kind == FrameEvent.Kind.FRAME ? nextIndex.getAsLong() : 0;
        output.accept(new FrameEvent(kind, connection, corrected(sender), moment, bytes, index, null, inPhase));
    }
}
