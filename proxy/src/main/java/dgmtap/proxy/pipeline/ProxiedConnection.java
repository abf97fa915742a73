package dgmtap.proxy.pipeline;

import dgmtap.bytes.Bytes;
import dgmtap.framing.ConnectionPhase;
import dgmtap.protocol.Protocol;
import dgmtap.proxy.rewrite.Rewriter;
import dgmtap.proxy.rewrite.RewriterFactory;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One TCP connection through the proxy. It has two sockets, and is recorded as if the initiator had reached the
 * acceptor directly. The public methods are the events of those sockets.
 */
public final class ProxiedConnection {
    final ProxyPipeline pipeline;
    final Connection recorded;

    private final SocketCommands initiatorSocket;
    private final SocketCommands acceptorSocket;
    private final boolean isToServer;
    private final Direction fromInitiator;
    private final Direction fromAcceptor;
    private final Set<Side> closedSides = EnumSet.noneOf(Side.class);
    /** Null once the protocol is known, or will never be. */
    private @Nullable ProtocolDetector detector;

    private @Nullable Protocol protocol;
    private @Nullable Rewriter rewriter;
    /** Whether its end has been recorded. The sockets may still have bytes to send. */
    private boolean hasEnded;

    private boolean isClosed;
    private boolean passedWithoutRewriting;

    ProxiedConnection(
            ProxyPipeline pipeline,
            Connection recorded,
            SocketCommands initiatorSocket,
            SocketCommands acceptorSocket,
            boolean isToServer) {
        this.pipeline = pipeline;
        this.recorded = recorded;
        this.initiatorSocket = initiatorSocket;
        this.acceptorSocket = acceptorSocket;
        this.isToServer = isToServer;
        this.fromInitiator = new Direction(this, Side.INITIATOR, initiatorSocket, acceptorSocket);
        this.fromAcceptor = new Direction(this, Side.ACCEPTOR, acceptorSocket, initiatorSocket);
        this.detector =
                new ProtocolDetector(pipeline.settings.protocols(), pipeline.settings.fallback(), pipeline.budget);
    }

    /** Bytes have arrived from one side. */
    public void received(Side sender, Bytes bytes) {
        if (isClosed) {
            return;
        }
        if (detector == null) {
            direction(sender).received(bytes);
        } else {
            detectProtocol(detector, sender, bytes);
        }
        pipeline.budget.enforce();
    }

    /** One side has closed its output in good order. */
    public void inputClosed(Side sender) {
        if (!isClosed) {
            direction(sender).endInput(null);
        }
    }

    /** One side's socket has failed, for a reason such as "connection reset". */
    public void socketFailed(Side side, String reason) {
        if (!isClosed) {
            direction(side).endInput(reason);
        }
    }

    /** One side's socket is closed. Unless both of its directions had ended, a write has met a reset. */
    public void socketClosed(Side side) {
        if (!(direction(side).hasInputEnded() && direction(side.other()).queue.isClosing())) {
            socketFailed(side, "connection reset");
        }
    }

    /** Closes both sockets, without waiting for what is unsent. */
    public void close() {
        if (isClosed) {
            return;
        }
        isClosed = true;
        end();
        stopDetecting();
        fromInitiator.discard();
        fromAcceptor.discard();
        pipeline.forget(this);
        initiatorSocket.close();
        acceptorSocket.close();
    }

    /** As {@link #close}, but both sides see a reset, and so know that bytes may be lost. */
    void reset() {
        end();
        initiatorSocket.reset();
        acceptorSocket.reset();
        close();
    }

    private void detectProtocol(ProtocolDetector active, Side sender, Bytes bytes) {
        Protocol found = active.add(sender, bytes);
        if (found != null) {
            List<ProtocolDetector.Chunk> opening = active.chunks();
            readAs(found, pipeline.rewritersFor(found));
            opening.forEach(chunk -> direction(chunk.sender()).received(chunk.bytes()));
            return;
        }
        direction(sender).receivedUnrecognised(bytes, active.mayBeMagic(sender));
        if (active.hasGivenUp()) {
            stopDetecting();
        }
    }

    private void stopDetecting() {
        if (detector != null) {
            detector.discard();
            detector = null;
        }
    }

    void readAs(Protocol known, RewriterFactory rewriters) {
        stopDetecting();
        protocol = known;
        rewriter = rewriters.newRewriter(new ConnectionContext(this, known));
        ConnectionPhase phase = new ConnectionPhase(known.framing(), true);
        fromInitiator.readAs(known, phase, rewriter);
        fromAcceptor.readAs(known, phase, rewriter);
    }

    SocketCommands socket(Side side) {
        return side.pick(initiatorSocket, acceptorSocket);
    }

    private Direction direction(Side sender) {
        return sender.pick(fromInitiator, fromAcceptor);
    }

    /** The initiator's bytes have gone on without the rewriter having had its say. */
    void markNotRewritten() {
        passedWithoutRewriting = true;
    }

    /** Whether this is a client that may have told the server an address in this protocol, and not been rewritten. */
    boolean mayHaveEvadedRewriting(Protocol expected) {
        boolean evaded = expected.equals(protocol)
                ? passedWithoutRewriting
                : fromInitiator.receivedByteCount() > ProtocolDetector.MAX_MAGIC_BYTES;
        return isToServer && !hasEnded && evaded;
    }

    void record(Side sender, Bytes bytes, @Nullable Alteration alteration) {
        if (hasEnded || closedSides.contains(sender) || bytes.isEmpty()) {
            return;
        }
        Moment moment = pipeline.commands.now();
        if (alteration != null) {
            pipeline.commands.record().altered(recorded, sender, alteration, moment);
        }
        pipeline.commands.record().bytes(recorded, sender, bytes, moment);
    }

    /** Records what became of a message that was held at a breakpoint. */
    void recordRelease(Side sender, Alteration outcome) {
        if (!hasEnded) {
            pipeline.commands.record().altered(recorded, sender, outcome, pipeline.commands.now());
        }
    }

    /** Records that one side has sent its last byte. The failure is null if it closed in good order. */
    void recordInputEnd(Side sender, @Nullable String failure) {
        if (hasEnded) {
            return;
        }
        if (closedSides.add(sender) || failure != null) {
            pipeline.commands.record().closed(recorded, sender, failure != null, pipeline.commands.now());
        }
        if (isToServer && sender == Side.ACCEPTOR && !closedSides.contains(Side.INITIATOR)) {
            pipeline.commands.log("the server " + (failure == null ? "closed" : "broke (" + failure + ")")
                    + " the connection of " + recorded.initiator());
        }
        if (failure != null || closedSides.size() == 2) {
            end();
        }
    }

    /** Closes both directions in good order, after what they have queued. */
    void closeAfterQueued() {
        fromInitiator.queue.finish(false);
        fromAcceptor.queue.finish(false);
    }

    /** Closes the sockets once both directions have delivered all that they had. */
    void closeIfDone() {
        if (fromInitiator.queue.isDone() && fromAcceptor.queue.isDone()) {
            close();
        }
    }

    private void end() {
        if (hasEnded) {
            return;
        }
        hasEnded = true;
        pipeline.commands.record().ended(recorded, pipeline.commands.now());
        if (rewriter != null) {
            rewriter.close();
        }
    }
}
