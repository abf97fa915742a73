package dgmtap.proxy.pipeline;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.proxy.fault.Action;
import dgmtap.proxy.fault.Breakpoint;
import dgmtap.proxy.fault.FaultRule;
import dgmtap.proxy.rewrite.Rewrite;
import dgmtap.proxy.rewrite.Rewriter;
import dgmtap.stream.Side;
import java.util.function.Consumer;

/**
 * Decides what becomes of each whole frame of one direction: it is rewritten, recorded, then held, disturbed or sent.
 */
final class FrameForwarder implements FrameHolder.Output {
    private final ProxiedConnection connection;
    private final PipelineSettings settings;
    private final Side sender;
    private final WriteQueue queue;
    private final StepQueue steps;
    private final Protocol protocol;
    private final Rewriter rewriter;
    /** The phase of the frame whose step is running. */
    private String phase = "";

    FrameForwarder(
            ProxiedConnection connection,
            Side sender,
            WriteQueue queue,
            StepQueue steps,
            Protocol protocol,
            Rewriter rewriter) {
        this.connection = connection;
        this.settings = connection.pipeline.settings;
        this.sender = sender;
        this.queue = queue;
        this.steps = steps;
        this.protocol = protocol;
        this.rewriter = rewriter;
    }

    @Override
    public boolean wantsWhole(Bytes start) {
        return settings.picksFrames() || rewriter.mayRewrite(sender, start);
    }

    @Override
    public void pass(Bytes bytes) {
        steps.add(bytes.size(), () -> {
            queue.send(bytes);
            connection.record(sender, bytes, null);
        });
    }

    @Override
    public void frameAbandoned() {
        if (sender == Side.INITIATOR) {
            connection.markNotRewritten();
        }
    }

    @Override
    public void frame(Bytes frame, String inPhase, int passedByteCount) {
        steps.add(frame.size(), () -> {
            if (queue.isClosing()) {
                return;
            }
            phase = inPhase;
            Rewrite rewrite = rewriter.rewrite(sender, frame, passedByteCount);
            if (passedByteCount == 0) {
                forwardWhole(frame, rewrite);
            } else {
                forwardRest(frame, rewrite, passedByteCount);
            }
        });
    }

    private void forwardWhole(Bytes frame, Rewrite rewrite) {
        Breakpoint breakpoint = settings.breakpoint();
        if (breakpoint != null && breakpoint.isSet() && breakpoint.picks(describe(frame))) {
            connection.record(sender, rewrite.recorded(), Breakpoint.HELD);
            afterRecording(rewrite.forwarded(), bytes -> hold(breakpoint, describe(bytes)));
            return;
        }
        Action fault = settings.faults().isEmpty()
                ? null
                : FaultRule.choose(settings.faults(), describe(frame)).orElse(null);
        connection.record(sender, rewrite.recorded(), fault == null ? rewrite.alteration() : fault.alteration());
        afterRecording(rewrite.forwarded(), fault == null ? queue::send : bytes -> disturb(fault, bytes));
    }

    /** The frame's first bytes have gone already, so no fault applies, and only a change to the rest counts. */
    private void forwardRest(Bytes frame, Rewrite wanted, int passedByteCount) {
        Bytes passed = frame.first(passedByteCount);
        boolean fits = wanted.forwarded().startsWith(passed);
        if (!fits) {
            frameAbandoned();
        }
        Rewrite rewrite = fits ? wanted : Rewrite.unchanged(frame);
        connection.record(sender, rewrite.recorded().from(passedByteCount), rewrite.alteration());
        afterRecording(
                rewrite.forwarded(),
                bytes -> queue.send((bytes.startsWith(passed) ? bytes : rewrite.forwarded()).from(passedByteCount)));
    }

    private void afterRecording(Bytes frame, Consumer<Bytes> action) {
        steps.pause();
        rewriter.afterRecording(sender, frame, bytes -> {
            action.accept(bytes);
            steps.resume();
        });
    }

    /** The breakpoint calls both functions on the user's thread. */
    private void hold(Breakpoint breakpoint, Message held) {
        Consumer<Bytes> place = queue.reserve(held.frame().bytes().size());
        breakpoint.hold(
                held,
                edited -> held.withFrame(event(edited, held.frame().phase()), protocol),
                (bytes, outcome) -> connection.pipeline.commands.execute(() -> {
                    connection.recordRelease(sender, outcome);
                    place.accept(bytes);
                }));
    }

    /** A dropped frame needs nothing done. */
    private void disturb(Action fault, Bytes frame) {
        if (fault instanceof Action.Delay delay) {
            queue.sendAfter(frame, delay.time());
        } else if (fault instanceof Action.Duplicate) {
            queue.send(frame.concat(frame));
        } else if (fault instanceof Action.Corrupt corrupt) {
            queue.send(corrupt.apply(describe(frame)));
        } else if (fault instanceof Action.Split) {
            queue.sendByteByByte(frame);
        } else if (fault instanceof Action.Close) {
            connection.closeAfterQueued();
        }
    }

    private Message describe(Bytes frame) {
        return rewriter.describe(event(frame, phase));
    }

    private FrameEvent event(Bytes frame, String inPhase) {
        return new FrameEvent(
                FrameEvent.Kind.FRAME,
                connection.recorded,
                sender,
                connection.pipeline.commands.now(),
                frame,
                0,
                null,
                inPhase);
    }
}
