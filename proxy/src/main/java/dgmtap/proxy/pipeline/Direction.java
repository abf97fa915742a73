package dgmtap.proxy.pipeline;

import dgmtap.bytes.Bytes;
import dgmtap.framing.ConnectionPhase;
import dgmtap.framing.FrameSplitter;
import dgmtap.protocol.Protocol;
import dgmtap.proxy.rewrite.Rewriter;
import dgmtap.stream.Side;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One direction of a proxied connection. It decides which of the bytes that arrive are held, and for how long. */
final class Direction {
    /** A frame whose size promises more bytes than come must not stay hidden from its receiver. */
    private static final Duration MAX_SILENCE_WHILE_HOLDING = Duration.ofSeconds(3);

    final WriteQueue queue;

    private final ProxiedConnection connection;
    private final Side sender;
    private final StepQueue steps;
    private final MemoryBudget.Account heldMemory;
    /** Null while the protocol is unknown, and if nothing needs its frames. */
    private @Nullable FrameHolder holder;
    /** While the protocol is unknown: the start of what may be the first frame, which a fault may want whole. */
    private Bytes heldOpening = Bytes.EMPTY;
    /** How many bytes were forwarded before the protocol was known. They come a second time once it is. */
    private long replayedByteCount;

    private long unrecognisedByteCount;
    private long receivedByteCount;
    private Runnable cancelHoldTimer = () -> {};
    private boolean hasInputEnded;

    Direction(ProxiedConnection connection, Side sender, SocketCommands source, SocketCommands destination) {
        this.connection = connection;
        this.sender = sender;
        this.queue = new WriteQueue(connection, source, destination);
        this.steps = new StepQueue(queue);
        this.heldMemory = connection.pipeline.budget.newAccount(MemoryBudget.Eviction.STOPS_REWRITING, this::evict);
    }

    /** The protocol is known. All bytes since the connection opened follow through {@link #received}. */
    void readAs(Protocol protocol, ConnectionPhase phase, Rewriter rewriter) {
        heldOpening = Bytes.EMPTY;
        if (rewriter.readsFrames() || connection.pipeline.settings.mayPickFrames()) {
            FrameForwarder forwarder = new FrameForwarder(connection, sender, queue, steps, protocol, rewriter);
            holder = new FrameHolder(
                    new FrameSplitter(protocol.framing(), phase, sender), unrecognisedByteCount, forwarder);
        } else {
            replayedByteCount = unrecognisedByteCount;
        }
    }

    void receivedUnrecognised(Bytes bytes, boolean mayBeMagic) {
        receivedByteCount += bytes.size();
        heldOpening = heldOpening.isEmpty() ? bytes : heldOpening.concat(bytes);
        if (!mayBeMagic || !connection.pipeline.settings.picksFrames()) {
            passHeldOpening();
        }
        restartHoldTimer();
    }

    void received(Bytes bytes) {
        receivedByteCount += bytes.size();
        if (holder != null) {
            holder.add(bytes);
            // A fault may have closed the connection meanwhile.
            heldMemory.set(holder == null ? 0 : holder.trim());
            restartHoldTimer();
            return;
        }
        int replayed = (int) Math.min(replayedByteCount, bytes.size());
        replayedByteCount -= replayed;
        passHeldOpening();
        pass(bytes.from(replayed));
    }

    /** At least as many as the sender has sent. */
    long receivedByteCount() {
        return receivedByteCount;
    }

    /** The sender has sent its last byte. The failure is null if it closed in good order. */
    void endInput(@Nullable String failure) {
        if (hasInputEnded && failure == null) {
            return;
        }
        hasInputEnded = true;
        release();
        steps.add(0, () -> {
            connection.recordInputEnd(sender, failure);
            queue.finish(failure != null);
        });
    }

    boolean hasInputEnded() {
        return hasInputEnded;
    }

    /** The connection is closed: frees all that waits. */
    void discard() {
        cancelHoldTimer.run();
        holder = null;
        heldOpening = Bytes.EMPTY;
        heldMemory.set(0);
        steps.discard();
        queue.discard();
    }

    private void restartHoldTimer() {
        cancelHoldTimer.run();
        boolean isHolding = holder == null ? !heldOpening.isEmpty() : holder.isHolding();
        cancelHoldTimer =
                isHolding ? connection.pipeline.commands.after(MAX_SILENCE_WHILE_HOLDING, this::timeOut) : () -> {};
    }

    private void timeOut() {
        release();
        connection.pipeline.budget.enforce();
    }

    private void release() {
        passHeldOpening();
        if (holder != null) {
            holder.releaseFrame();
        }
    }

    private void evict() {
        heldMemory.set(0);
        if (holder != null) {
            holder.abandonFrame();
        }
    }

    private void passHeldOpening() {
        Bytes opening = heldOpening;
        heldOpening = Bytes.EMPTY;
        unrecognisedByteCount += opening.size();
        pass(opening);
    }

    private void pass(Bytes bytes) {
        if (!bytes.isEmpty()) {
            queue.send(bytes);
            connection.record(sender, bytes, null);
        }
    }
}
