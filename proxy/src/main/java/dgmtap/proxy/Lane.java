package dgmtap.proxy;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.fault.Action;
import dgmtap.fault.FaultRule;
import dgmtap.live.WallClock;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Side;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.SocketChannel;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One direction of a bridge: reads its socket, and decides what goes on and what is recorded. */
final class Lane extends ChannelInboundHandlerAdapter implements FrameGate.Output {
    /** A frame whose size promises more than comes must not stay hidden from its receiver. */
    private static final Duration MAX_HOLD = Duration.ofSeconds(3);

    private final Bridge bridge;
    private final Side sender;
    private final SocketChannel source;

    private final List<FaultRule> faults;
    private final @Nullable Breakpoint breakpoint;
    private final Outbox outbox;
    private Interpreter interpreter;
    private @Nullable FrameGate gate;
    private @Nullable Future<?> holdTimer;
    private boolean inputHasEnded;

    Lane(Bridge bridge, Side sender, SocketChannel source, SocketChannel sink, Interpreter interpreter) {
        this.bridge = bridge;
        this.sender = sender;
        this.source = source;
        this.interpreter = interpreter;
        this.faults = bridge.proxy.settings.faults();
        this.outbox = new Outbox(source, sink, bridge::closeIfDone);
        this.breakpoint = bridge.proxy.breakpoint;
        this.gate = newGate();
    }

    private @Nullable FrameGate newGate() {
        return interpreter.readsFrames() || !faults.isEmpty() || breakpoint != null
                ? new FrameGate(
                        interpreter.framing(),
                        start -> !faults.isEmpty() || isBreaking() || interpreter.mayRewrite(sender, start),
                        this)
                : null;
    }

    /** The connection has turned out to be of another protocol. Its bytes so far follow through {@link #catchUp}. */
    void switchTo(Interpreter other) {
        if (gate != null) {
            gate.release();
        }
        interpreter = other;
        gate = newGate();
    }

    void catchUp(Bytes passed) {
        requireNonNull(gate).catchUp(passed);
    }

    private boolean isBreaking() {
        return breakpoint != null && breakpoint.isSet();
    }

    void start() {
        source.config().setTcpNoDelay(true).setAllowHalfClosure(true);
        source.pipeline().addLast(this);
        source.config().setAutoRead(true);
    }

    boolean isDone() {
        return outbox.isDone();
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf buffer = (ByteBuf) message;
        Bytes bytes = Bytes.wrap(ByteBufUtil.getBytes(buffer));
        bridge.observe(sender, bytes);
        if (gate == null) {
            outbox.send(buffer);
            bridge.record(sender, bytes, null);
            return;
        }
        buffer.release();
        gate.add(bytes);
        if (holdTimer != null) {
            holdTimer.cancel(false);
        }
        holdTimer = gate.isHolding()
                ? context.executor().schedule(gate::release, MAX_HOLD.toMillis(), TimeUnit.MILLISECONDS)
                : null;
    }

    @Override
    public void pass(Bytes bytes) {
        outbox.send(bytes, Duration.ZERO);
        bridge.record(sender, bytes, null);
    }

    @Override
    public void frame(Bytes frame, int passedByteCount) {
        if (outbox.isClosing()) {
            return;
        }
        Interpreter.Rewrite rewrite = interpreter.rewrite(sender, frame);
        if (passedByteCount == frame.size()) {
            return;
        }
        if (!rewrite.forwarded().startsWith(frame.first(passedByteCount))) {
            rewrite = Interpreter.Rewrite.unchanged(frame);
        }
        Bytes rest = rewrite.forwarded().from(passedByteCount);
        if (passedByteCount == 0 && isBreaking() && requireNonNull(breakpoint).picks(describe(frame))) {
            bridge.record(sender, rewrite.recorded(), Breakpoint.HELD);
            hold(breakpoint, describe(rest));
            return;
        }
        Action action = faults.isEmpty() || passedByteCount > 0
                ? null
                : FaultRule.choose(faults, describe(frame)).orElse(null);
        bridge.record(
                sender,
                rewrite.recorded().from(passedByteCount),
                action == null ? rewrite.alteration() : action.alteration());
        if (action == null) {
            outbox.send(rest, Duration.ZERO);
        } else {
            disturb(action, rest);
        }
    }

    private void hold(Breakpoint holder, Message held) {
        Consumer<Bytes> place = outbox.reserve(held.frame().bytes().size());
        holder.hold(
                held,
                edited -> withBytes(held, edited),
                (bytes, sequel) -> source.eventLoop().execute(() -> {
                    bridge.note(sender, sequel);
                    place.accept(bytes);
                }));
    }

    private void disturb(Action action, Bytes frame) {
        if (action instanceof Action.Delay delay) {
            outbox.send(frame, delay.time());
        } else if (action instanceof Action.Duplicate) {
            outbox.send(frame.concat(frame), Duration.ZERO);
        } else if (action instanceof Action.Corrupt corrupt) {
            ByteRange field = corrupt.find(describe(frame).content().fields());
            outbox.send(field == null ? frame : frame.withBitFlipped(field.end() - 1), Duration.ZERO);
        } else if (action instanceof Action.Split) {
            outbox.trickle(frame);
        } else if (action instanceof Action.Close) {
            Stream.of(Side.values()).forEach(side -> bridge.lane(side).outbox.finish(false));
        }
    }

    private FrameEvent event(Bytes frame) {
        return new FrameEvent(FrameEvent.Kind.FRAME, bridge.connection(), sender, WallClock.now(), frame, 0);
    }

    private Message describe(Bytes frame) {
        return interpreter.describe(event(frame));
    }

    /** It uses nothing that changes, so any thread may call it. */
    private Message withBytes(Message held, Bytes edited) {
        Protocol protocol = bridge.proxy.settings.protocols().stream()
                .filter(each -> each.names().contains(held.protocol()))
                .findFirst()
                .orElseThrow();
        return held.withFrame(event(edited), protocol);
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        bridge.lane(sender.other()).outbox.regulate();
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent && !inputHasEnded) {
            endInput(null);
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        if (cause instanceof IOException) {
            endInput(Bridge.describe(cause));
        } else {
            bridge.proxy.log.accept("internal error, please report it: " + cause + " at " + cause.getStackTrace()[0]);
            bridge.abandon();
        }
    }

    /** A socket that closes by itself has failed on a write, which is how a reset can show too. */
    @Override
    public void channelInactive(ChannelHandlerContext context) {
        if (!(inputHasEnded && bridge.lane(sender.other()).outbox.isClosing())) {
            endInput("connection reset");
        }
    }

    private void endInput(@Nullable String failure) {
        inputHasEnded = true;
        if (gate != null) {
            gate.release();
        }
        bridge.inputEnded(sender, failure);
        outbox.finish(failure != null);
    }
}
