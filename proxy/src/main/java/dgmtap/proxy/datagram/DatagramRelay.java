package dgmtap.proxy.datagram;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Message;
import dgmtap.proxy.fault.Action;
import dgmtap.proxy.fault.Breakpoint;
import dgmtap.proxy.fault.FaultRule;
import dgmtap.stream.Alteration;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import dgmtap.text.Words;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Records the datagrams of all flows, and holds, disturbs or forwards each. A datagram that waits does not hold up
 * those behind it. One that the proxy loses is recorded with a fault, so that nobody is blamed for ignoring it.
 */
public final class DatagramRelay {
    /** What a datagram that waits takes besides its bytes: a timer, or its decoded message. */
    private static final int BOOKKEEPING_BYTES = 1000;

    private static final Duration WARNING_INTERVAL = Duration.ofSeconds(10);
    private static final Alteration NOT_SENT = new Alteration("could not send it on", true);
    private static final Alteration NO_ROOM = new Alteration("dropped it, because too many datagrams wait", true);
    private static final Alteration CLOSED = new Alteration("closed the flow in its place", true);

    final DatagramCommands commands;

    private final List<FaultRule> faults;
    private final @Nullable Breakpoint breakpoint;
    private final long maxWaitingBytes;
    private long waitingByteCount;
    private long nextWarningNanos = Long.MIN_VALUE;
    private boolean isClosed;

    /** @param maxWaitingBytes the memory that delayed and held datagrams may take together */
    public DatagramRelay(
            DatagramCommands commands, List<FaultRule> faults, @Nullable Breakpoint breakpoint, long maxWaitingBytes) {
        this.commands = commands;
        this.faults = faults;
        this.breakpoint = breakpoint;
        this.maxWaitingBytes = maxWaitingBytes;
    }

    /** From here on, nothing is forwarded or recorded. */
    public void close() {
        isClosed = true;
    }

    void received(Flow flow, Side sender, Bytes datagram) {
        if (isClosed) {
            return;
        }
        boolean mayBePicked = !faults.isEmpty() || (breakpoint != null && breakpoint.isSet());
        Message message = mayBePicked && !datagram.isEmpty() ? flow.describe(sender, datagram) : null;
        Alteration alteration = message == null ? pass(flow, sender, datagram) : decide(flow, message);
        Route route = flow.recordedRoute(sender);
        if (alteration == null || datagram.isEmpty()) {
            commands.record().datagram(route.source(), route.destination(), datagram, commands.now());
        } else {
            commands.record().alteredDatagram(route, datagram, alteration, commands.now());
        }
    }

    /** Acts on a message, and returns what to record about that. So do the methods that it calls. */
    private @Nullable Alteration decide(Flow flow, Message message) {
        if (breakpoint != null && breakpoint.picks(message)) {
            return hold(breakpoint, flow, message);
        }
        Action fault = FaultRule.choose(faults, message).orElse(null);
        return fault == null
                ? pass(flow, message.frame().sender(), message.frame().bytes())
                : disturb(fault, flow, message);
    }

    private @Nullable Alteration pass(Flow flow, Side sender, Bytes datagram) {
        if (!flow.forward(sender, datagram)) {
            return NOT_SENT;
        }
        return overtakes(flow, sender, Duration.ZERO)
                ? new Alteration("sent it before a delayed datagram", true)
                : null;
    }

    /** A dropped datagram needs nothing done. */
    private Alteration disturb(Action fault, Flow flow, Message message) {
        Side sender = message.frame().sender();
        Bytes datagram = message.frame().bytes();
        if (fault instanceof Action.Delay delay) {
            return delay(delay, flow, sender, datagram);
        } else if (fault instanceof Action.Duplicate) {
            flow.forward(sender, datagram);
            flow.forward(sender, datagram);
        } else if (fault instanceof Action.Corrupt corrupt) {
            flow.forward(sender, corrupt.apply(message));
        } else if (fault instanceof Action.Close) {
            // The datagram is recorded first, since closing may end the connection that it is recorded under.
            commands.execute(flow::closeByFault);
            return CLOSED;
        }
        return fault.alteration();
    }

    private Alteration delay(Action.Delay delay, Flow flow, Side sender, Bytes datagram) {
        Consumer<Bytes> release = reserve(flow, sender, datagram);
        if (release == null) {
            return NO_ROOM;
        }
        commands.after(delay.time(), () -> release.accept(datagram));
        if (overtakes(flow, sender, delay.time())) {
            return new Alteration(delay.alteration().description() + ", less than an earlier datagram", true);
        }
        flow.lastDueNanos[sender.pick(0, 1)] = dueNanos(delay.time());
        return delay.alteration();
    }

    /** Whether a datagram with this delay will arrive in another order than is recorded. */
    private boolean overtakes(Flow flow, Side sender, Duration delay) {
        return flow.waitingCount > 0 && dueNanos(delay) < flow.lastDueNanos[sender.pick(0, 1)];
    }

    private long dueNanos(Duration delay) {
        return commands.now().nanos() + delay.toNanos();
    }

    /** The breakpoint calls both functions on the user's thread. */
    private Alteration hold(Breakpoint holder, Flow flow, Message held) {
        Side sender = held.frame().sender();
        Consumer<Bytes> release = reserve(flow, sender, held.frame().bytes());
        if (release == null) {
            return NO_ROOM;
        }
        holder.hold(
                held,
                edited -> requireNonNull(flow.describe(sender, edited)),
                (bytes, outcome) -> commands.execute(() -> {
                    recordSequel(flow, sender, outcome);
                    release.accept(bytes);
                }));
        return Breakpoint.HELD;
    }

    /**
     * Counts a datagram as waiting. The result ends the wait, and sends the bytes that it is given unless there are
     * none. Returns null if too much waits already.
     */
    private @Nullable Consumer<Bytes> reserve(Flow flow, Side sender, Bytes datagram) {
        int weight = datagram.size() + BOOKKEEPING_BYTES;
        if (waitingByteCount + weight > maxWaitingBytes) {
            if (commands.now().nanos() >= nextWarningNanos) {
                nextWarningNanos = dueNanos(WARNING_INTERVAL);
                commands.log("delayed and held datagrams take " + Words.count(maxWaitingBytes, "byte")
                        + ", so more that would have to wait are dropped; other traffic goes on");
            }
            return null;
        }
        waitingByteCount += weight;
        flow.waitingCount++;
        return bytes -> {
            waitingByteCount -= weight;
            flow.waitingCount--;
            if (!bytes.isEmpty() && !isClosed && !flow.forward(sender, bytes)) {
                recordSequel(
                        flow, sender, new Alteration("could not send a datagram that waited", Alteration.Kind.SEQUEL));
            }
        };
    }

    private void recordSequel(Flow flow, Side sender, Alteration sequel) {
        if (!isClosed) {
            commands.record().alteredDatagram(flow.recordedRoute(sender), Bytes.EMPTY, sequel, commands.now());
        }
    }
}
