package dgmtap.replay;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.framing.PhasedFraming;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Protocol;
import dgmtap.replay.compare.Node;
import dgmtap.replay.compare.ReplyMatcher;
import dgmtap.replay.script.Frame;
import dgmtap.replay.script.Step;
import dgmtap.stream.Side;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The client of one recorded connection. {@link Replay} tells it when to take each of its steps. */
final class ReplayedClient implements ClientSocket.Receiver {
    /** After this much silence, a reply that differs is taken as the awaited one. */
    private static final Duration QUIET_TIME = Duration.ofMillis(100);

    /** What the server did this shortly before a client's close may have come too late for the recording. */
    private static final Duration CLOSING_TIME = Duration.ofMillis(500);

    /** How far messages that are not compared can put a deadline off. */
    private static final Duration MAX_EXTENSION = Duration.ofSeconds(60);

    private static final Duration KEEP_ALIVE_INTERVAL = Duration.ofSeconds(20);

    private final Replay replay;
    private final Protocol protocol;
    private final List<Step> steps;
    private final ReplyMatcher matcher;
    private final Step end;
    private final int lastReplyIndex;
    private final String revision;
    private @Nullable ClientSocket socket;
    private State state = State.CONNECTING;
    private String closeReason = "";
    private boolean wasClosingAnyway;
    private int nextIndex;
    private long lastSentIndex;

    /** The index of the first message in the latest run of the client's messages that no reply interrupts. */
    private long firstUnansweredIndex;

    private final boolean hasLostDatagrams;
    private Replay.Action lastAction;
    private Duration lastSent;
    private Duration lastArrival = Duration.ZERO;
    private @Nullable Duration closeDeadline;

    private enum State {
        CONNECTING,
        OPEN,
        /** Whether that is a difference shows only at the next steps. */
        CLOSED_BY_SERVER,
        /** Its remaining steps are skipped. */
        FINISHED
    }

    ReplayedClient(Replay replay, List<Step> steps) {
        this.replay = replay;
        this.protocol = replay.script.protocol();
        this.steps = steps;
        this.matcher = new ReplyMatcher(
                replay.results,
                steps.stream()
                        .filter(step -> step.kind() == Step.Kind.REPLY && step.role() == Step.Role.UNPAIRED)
                        .map(step -> step.decode(protocol).type())
                        .collect(Collectors.toSet()));
        this.end = steps.get(steps.size() - 1);
        List<Step.Kind> kinds = steps.stream().map(Step::kind).toList();
        this.lastReplyIndex = kinds.lastIndexOf(Step.Kind.REPLY);
        this.revision = steps.get(Math.max(0, lastReplyIndex)).revision();
        this.lastSent = replay.host.now();
        this.lastAction = new Replay.Action(steps.get(0), lastSent);
        this.hasLostDatagrams =
                isUdp() && Collections.frequency(kinds, Step.Kind.SEND) > Collections.frequency(kinds, Step.Kind.REPLY);
    }

    private boolean isUdp() {
        return end.connection() < 0;
    }

    boolean isFinished() {
        return state == State.FINISHED;
    }

    /** Takes its next step, or begins to wait for it if it is the server's. */
    void takeNextStep() {
        Step step = steps.get(nextIndex++);
        switch (step.kind()) {
            case OPEN -> socket = replay.open(isUdp(), this);
            case SEND -> send(step);
            case CLOSE -> finish(true);
            case REPLY -> expect(step);
            case SERVER_CLOSE -> closeDeadline = replay.isAfterLastRequest() ? null : deadlineOf(step);
        }
    }

    private void send(Step step) {
        if (state == State.CLOSED_BY_SERVER) {
            // In the recording too, the server may have been closing while this was on its way.
            if (end.kind() != Step.Kind.SERVER_CLOSE || nextIndex <= lastReplyIndex) {
                reportClose(step, "before this packet could be sent");
            }
            return;
        }
        boolean isFrame = step.event().kind() == FrameEvent.Kind.FRAME;
        Bytes bytes = isFrame
                ? replay.mapping.request(step.decode(protocol))
                : step.event().bytes();
        if (!bytes.isEmpty()) {
            requireNonNull(socket).send(bytes);
            lastSent = replay.host.now();
            lastAction = new Replay.Action(step, lastSent);
            lastSentIndex = Math.max(lastSentIndex, step.event().number());
            if (steps.get(nextIndex - 2).kind() != Step.Kind.SEND) {
                firstUnansweredIndex = lastSentIndex;
            }
            replay.results.sentCount++;
        }
    }

    void flush() {
        requireNonNull(socket).flush();
    }

    private void sendUnrecorded(Bytes bytes) {
        requireNonNull(socket).send(bytes);
        flush();
        lastSent = replay.host.now();
    }

    /** Sends a keep-alive if the replay has made a pause longer than it was in the recording. */
    void keepAlive() {
        Duration silence = replay.host.now().minus(lastSent);
        if (state != State.OPEN || closeDeadline != null || silence.compareTo(KEEP_ALIVE_INTERVAL) < 0) {
            return;
        }
        Step next = steps.subList(nextIndex, steps.size()).stream()
                .filter(step -> step.kind() != Step.Kind.REPLY)
                .findFirst()
                .orElse(end);
        if (replay.host.hasPassed(next.since(lastAction.step()).plusSeconds(1), lastAction.time())) {
            replay.mapping.keepAlive().ifPresent(this::sendUnrecorded);
        }
    }

    private void expect(Step step) {
        Frame frame = step.decode(protocol);
        replay.mapping.observe(frame);
        if (replay.mapping.treatment(frame) != Mapping.Treatment.COMPARED) {
            return;
        }
        Node fields = comparable(frame, replay.mapping.fields(frame));
        if (!isIgnored(frame)) {
            matcher.expect(new ReplyMatcher.Expected(step, frame, fields, causeOf(step), deadlineOf(step)));
        }
    }

    /** Returns the index of the earliest message that a reply can follow from. */
    private long causeOf(Step reply) {
        return reply.role() == Step.Role.UNPAIRED ? firstUnansweredIndex : reply.requestIndex();
    }

    /** The server may have acted on a timer, so it gets the time that it took in the recording, whatever the speed. */
    private Duration deadlineOf(Step step) {
        return Collections.max(List.of(
                        replay.host.now(),
                        lastAction.timeOf(step),
                        replay.lastAction().timeOf(step)))
                .plus(replay.settings.timeout());
    }

    private boolean isIgnored(Frame reply) {
        return replay.settings.ignored().contains(reply.type());
    }

    private Node comparable(Frame reply, List<Field> fields) {
        Set<String> ignored = new HashSet<>(replay.settings.ignored());
        ignored.addAll(replay.mapping.ignoredFields(reply));
        return Node.of(fields, replay.settings.varyingPaths().apply(reply.content()), ignored);
    }

    /** Settles what can be settled. If it is still waiting for the server, returns when to call again at the latest. */
    Optional<Duration> settle() {
        Duration now = replay.host.now();
        if (state == State.CONNECTING) {
            return Optional.of(now.plus(replay.settings.timeout()));
        } else if (state == State.CLOSED_BY_SERVER) {
            matcher.pairAny();
            if (matcher.isWaiting()) {
                ReplyMatcher.Expected expected = matcher.firstAwaited();
                reportClose(
                        expected.step(), "and did not send " + expected.frame().type());
            } else if (closeDeadline != null) {
                finish(true);
            }
        }
        if (state != State.OPEN) {
            return Optional.empty();
        } else if (matcher.isWaiting()) {
            return settleReplies(now);
        } else if (closeDeadline != null && now.compareTo(closeDeadline) >= 0) {
            replay.results.add(Difference.Kind.NOT_CLOSED, end, "the server did not close the connection");
            finish(true);
            return Optional.empty();
        }
        return Optional.ofNullable(closeDeadline);
    }

    private Optional<Duration> settleReplies(Duration now) {
        Duration quiet = Collections.max(
                        List.of(lastArrival, replay.lastAction().time()))
                .plus(QUIET_TIME);
        if (now.compareTo(quiet) < 0) {
            return Optional.of(quiet);
        }
        matcher.pairSimilar();
        if (matcher.isWaiting()) {
            Duration recorded = matcher.firstAwaited().deadline();
            Duration extended =
                    Collections.min(List.of(lastArrival.plus(replay.settings.timeout()), recorded.plus(MAX_EXTENSION)));
            Duration deadline = Collections.max(List.of(recorded, extended));
            if (now.compareTo(deadline) < 0) {
                return Optional.of(deadline);
            } else if (matcher.expire(now)) {
                replay.timedOut();
            }
        }
        return settle();
    }

    private void reportClose(Step at, String when) {
        replay.results.add(Difference.Kind.CLOSED, at, "the connection ended " + when + ": " + closeReason);
        finish(false);
    }

    /**
     * Closes the socket, and reports what is left over.
     *
     * @param isAtEnd whether all of its steps have been taken
     */
    void finish(boolean isAtEnd) {
        if (isAtEnd && end.kind() == Step.Kind.SERVER_CLOSE && closeDeadline == null) {
            replay.results.note("the recorded server closed a connection after the last request, and this one "
                    + (state == State.CLOSED_BY_SERVER ? "did too" : "did not"));
        } else if (isAtEnd
                && state == State.CLOSED_BY_SERVER
                && end.kind() != Step.Kind.SERVER_CLOSE
                && !wasClosingAnyway) {
            replay.results.add(Difference.Kind.CLOSED, end, "the server ended the connection first: " + closeReason);
        }
        if (state == State.CLOSED_BY_SERVER && isAtEnd && end.kind() == Step.Kind.SERVER_CLOSE) {
            replay.results.comparedCount++;
        }
        state = State.FINISHED;
        replay.mapping.closed(end.connection());
        requireNonNull(socket).close();
        matcher.finish(isAtEnd);
    }

    @Override
    public void opened() {
        if (state == State.CONNECTING) {
            state = State.OPEN;
            replay.results.connectionCount++;
            replay.wake();
        }
    }

    @Override
    public void arrived(int byteCount) {
        replay.received(byteCount);
    }

    @Override
    public void frame(Bytes bytes, String phase) {
        if (state != State.OPEN) {
            return;
        }
        Step previous = steps.get(nextIndex - 1);
        FrameEvent recorded = steps.get(0).event();
        FrameEvent event = new FrameEvent(
                FrameEvent.Kind.FRAME,
                recorded.connection(),
                Side.ACCEPTOR,
                previous.moment(),
                bytes,
                0,
                recorded.datagram(),
                phase);
        Frame frame = Frame.decode(
                protocol, protocol.framing() instanceof PhasedFraming ? phase : revision, event, /* isLive= */ true);
        replay.mapping.observe(frame);
        Mapping.Treatment treatment = replay.mapping.treatment(frame);
        if (treatment != Mapping.Treatment.KEEP_ALIVE) {
            lastArrival = replay.host.now();
            replay.answered();
        }
        if (treatment != Mapping.Treatment.COMPARED) {
            replay.mapping.answerTo(frame).ifPresent(this::sendUnrecorded);
            return;
        }
        Node fields = comparable(frame, replay.mapping.fields(frame));
        if (isIgnored(frame)) {
            return;
        }

        matcher.add(new ReplyMatcher.Arrival(
                frame,
                fields,
                lastSentIndex,
                previous.client(),
                replay.lastAction().step(),
                mayBeUnrecorded()));
        replay.holds(matcher.unpairedCount(), steps.size());
        replay.wake();
    }

    /**
     * Whether the recording may lack what arrives now by chance: it ends, the client closes, or a datagram was lost.
     */
    private boolean mayBeUnrecorded() {
        if (hasLostDatagrams) {
            return true;
        } else if (end.kind() != Step.Kind.CLOSE) {
            List<Step> all = replay.script.steps();
            return replay.isAfterLastRequest() || (nextIndex == steps.size() && isSoon(all.get(all.size() - 1)));
        }
        boolean hasAwaitedItsAnswer = replay.lastAction().equals(lastAction)
                && steps.get(steps.size() - 2).kind() == Step.Kind.REPLY;
        return isAboutToClose() && !hasAwaitedItsAnswer;
    }

    private boolean isAboutToClose() {
        return end.kind() == Step.Kind.CLOSE && isSoon(end);
    }

    private boolean isSoon(Step step) {
        return step.since(replay.lastAction().step()).compareTo(CLOSING_TIME) < 0;
    }

    @Override
    public void junk(Bytes bytes) {
        matcher.pairSimilar();
        Step at = matcher.isWaiting() ? matcher.firstAwaited().step() : steps.get(nextIndex - 1);
        String shown = new Value.Blob(bytes).display();
        replay.results.add(Difference.Kind.JUNK, at, "the server sent bytes that start no frame: " + shown);
        finish(false);
        replay.wake();
    }

    @Override
    public void ended(String reason) {
        if (state == State.CONNECTING) {
            replay.refused(steps.get(0), reason);
        } else if (state == State.OPEN) {
            state = State.CLOSED_BY_SERVER;
            closeReason = reason;
            wasClosingAnyway = isAboutToClose();
            replay.wake();
        }
    }
}
